package belfry.bellctl.setup;

import belfry.agent.identify.process.ProcessTable;
import belfry.common.paths.UserPaths;
import java.util.List;
import java.util.stream.Stream;

/** The processes whose HOME is ours. Only these read the settings files that we can see. */
public final class OwnProcesses {
  private OwnProcesses() {}

  public static List<Integer> all() {
    return ProcessTable.SYSTEM.all().stream().filter(OwnProcesses::isOwn).toList();
  }

  public static boolean has(String name) {
    return named(name).findAny().isPresent();
  }

  static Stream<Integer> named(String name) {
    return ProcessTable.SYSTEM.all().stream()
        .filter(pid -> ProcessTable.SYSTEM.name(pid).equals(name) && isOwn(pid));
  }

  private static boolean isOwn(int pid) {
    return ProcessTable.SYSTEM.variable(pid, "HOME").equals(UserPaths.home().toString());
  }
}
