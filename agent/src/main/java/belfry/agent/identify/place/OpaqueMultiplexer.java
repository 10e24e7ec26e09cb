package belfry.agent.identify.place;

import belfry.agent.bell.Pane;
import belfry.agent.identify.name.ProcessNames;
import belfry.agent.identify.process.ProcessTable;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;

/** The multiplexers that cannot be asked what they show. So nothing in one is ever in view. */
public final class OpaqueMultiplexer implements Multiplexer {
  private static final Set<String> NAMES = Set.of("screen", "zellij", "dtach", "abduco", "dvtm");

  private final ProcessTable processes;

  public OpaqueMultiplexer(ProcessTable processes) {
    this.processes = processes;
  }

  @Override
  public boolean isCalled(String processName) {
    return NAMES.contains(plain(processName));
  }

  @Override
  public Inside paneOf(int server, int leader) {
    return named(server);
  }

  @Override
  public Inside ringerBehind(int client, long rungEpochMillis) {
    return named(client);
  }

  @Override
  public Inside ringerOfHook(int server, int hook, long rungEpochMillis) {
    return named(server);
  }

  @Override
  public String routeOf(int hook) {
    return "";
  }

  @Override
  public Optional<Shown> show(Pane pane, IntPredicate hasWindow) {
    return Optional.empty();
  }

  @Override
  public Optional<Survey> survey(Pane pane) {
    return Optional.empty();
  }

  private Inside named(int pid) {
    return Inside.unknown(plain(processes.name(pid)));
  }

  /** screen's server is in capitals, and its program may carry a version. */
  private static String plain(String processName) {
    return ProcessNames.withoutVersion(processName).replace("-", "").toLowerCase(Locale.ROOT);
  }
}
