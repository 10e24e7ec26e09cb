package belfry.agent.cue.x11;

import belfry.agent.bell.Bell;
import belfry.agent.respond.Desktop;
import belfry.agent.source.x11.DisplaySource;
import belfry.agent.source.x11.XServer;
import belfry.agent.x11.Connection;
import belfry.agent.x11.Core;
import belfry.common.Clock;
import belfry.common.Scheduler;

/** The windows of an X display. */
public final class XDesktop implements Desktop {
  private final Connection x;
  private final Core core;
  private final DisplaySource source;
  private final Flash flash;
  private final Urgency urgency;

  public XDesktop(XServer server, DisplaySource source, Scheduler timers, Clock clock) {
    this.source = source;
    x = server.connection();
    core = server.core();
    flash = new Flash(x, core, server.whileOpen(timers), clock);
    urgency = new Urgency(core);
    source.onOtherEvents(urgency::offer);
  }

  /** For a bell that names no window, any of its program's will do. */
  @Override
  public boolean hasFocus(Bell bell) {
    x.setTimeout(DisplaySource.TIMEOUT_MILLIS);
    int own = bell.program().window();
    int focus = own == Core.NONE ? Core.NONE : core.focus();
    return focus != Core.NONE
        && (bell.window() == Core.NONE
            ? x.ownerOf(focus) == x.ownerOf(own)
            : source.classedWindowAbove(focus) == own);
  }

  @Override
  public void flashWindow(Bell bell) {
    x.setTimeout(DisplaySource.TIMEOUT_MILLIS);
    flash.flash(bell.program().window());
  }

  @Override
  public void flashScreen() {
    x.setTimeout(DisplaySource.TIMEOUT_MILLIS);
    flash.flash(Core.NONE);
  }

  @Override
  public void markUrgent(Bell bell) {
    if (bell.program().window() != Core.NONE) {
      urgency.raise(bell.program().window());
    }
  }
}
