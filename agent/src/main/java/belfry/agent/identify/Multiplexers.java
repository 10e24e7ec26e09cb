package belfry.agent.identify;

import belfry.agent.identify.process.ProcessTable;
import belfry.common.Programs;
import java.util.List;

/** The list of the multiplexers that Belfry knows. A new one is added here. */
public final class Multiplexers {
  private Multiplexers() {}

  public static List<Multiplexer> known(ProcessTable processes) {
    return List.of(new Tmux(processes, Programs::output), new OpaqueMultiplexer(processes));
  }
}
