package belfry.agent.identify.place;

import belfry.agent.identify.name.ProcessNames;
import belfry.agent.identify.process.ProcessTable;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * Stands for the multiplexers that we cannot ask what they show. A bell inside one gets its name as
 * a label, and is never in view.
 */
public final class OpaqueMultiplexer implements Multiplexer {
  private static final Set<String> NAMES = Set.of("screen", "dtach", "abduco", "dvtm");

  private final ProcessTable processes;

  public OpaqueMultiplexer(ProcessTable processes) {
    this.processes = processes;
  }

  @Override
  public boolean isCalled(String processName) {
    return NAMES.contains(plain(processName));
  }

  @Override
  public List<String> variables() {
    return List.of("STY");
  }

  @Override
  public PaneFacts paneOf(int server, int leader) {
    return named(server);
  }

  @Override
  public PaneFacts ringerBehind(int client, long since) {
    return named(client);
  }

  @Override
  public PaneFacts ringerOfHook(int server, int hook, long since) {
    return named(server);
  }

  private PaneFacts named(int pid) {
    return PaneFacts.unknown(plain(processes.name(pid)));
  }

  /** screen's server calls itself SCREEN, and its program may be named like screen-4.9.0. */
  private static String plain(String processName) {
    return ProcessNames.withoutVersion(processName).replace("-", "").toLowerCase(Locale.ROOT);
  }
}
