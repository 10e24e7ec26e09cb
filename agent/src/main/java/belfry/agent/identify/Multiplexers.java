package belfry.agent.identify;

import belfry.agent.identify.place.Multiplexer;
import belfry.agent.identify.place.OpaqueMultiplexer;
import belfry.agent.identify.process.ProcessTable;
import belfry.agent.identify.tmux.TmuxMultiplexer;
import belfry.agent.identify.zellij.ZellijMultiplexer;
import java.util.List;

/** The list of the multiplexers that Belfry knows. A new one is added here. */
public final class Multiplexers {
  private Multiplexers() {}

  public static List<Multiplexer> known(ProcessTable processes) {
    return List.of(
        new TmuxMultiplexer(processes),
        new ZellijMultiplexer(processes),
        new OpaqueMultiplexer(processes));
  }
}
