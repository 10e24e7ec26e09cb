package belfry.agent;

import belfry.agent.bell.Bell;
import belfry.agent.identify.place.Visits;
import belfry.common.Text;
import belfry.v1.HookReport;

/**
 * The last step to a pane on another machine. Selecting it would mean running a command there, and
 * the agent has no such power. So a visit ends at the ssh, and names the pane.
 */
final class FarPane {
  private FarPane() {}

  /** {@code toSsh} is the result of going to the bell's place on this machine. */
  static Visits.Result after(Visits.Result toSsh, Bell bell) {
    HookReport hook = bell.hook();
    if (!bell.place().inner().isFar() || !hook.getInMultiplexer()) {
      return toSsh;
    }
    String pane = hook.getPane().isEmpty() ? "a multiplexer" : Text.cut(hook.getPane());
    String where = "on the far machine, it is in " + pane;
    // The user may have left a pane that was on show when it rang, so that one is named too.
    return toSsh.arrived() && !hook.getOutOfSight()
        ? new Visits.Result(true, where)
        : toSsh.thenLeft(where);
  }
}
