package belfry.bellctl.commands;

import belfry.agent.claim.SeatLock;
import belfry.agent.identify.process.ProcessTable;
import belfry.agent.speaker.link.Calls;
import belfry.bellctl.client.Daemons;
import belfry.bellctl.client.ReportRow;
import belfry.bellctl.doctor.Launch;
import belfry.bellctl.doctor.OtherVersions;
import belfry.bellctl.setup.Desk;
import belfry.common.Failure;
import belfry.common.Programs;
import belfry.common.Text;
import belfry.common.paths.Address;
import belfry.common.paths.Sockets;
import belfry.common.paths.UserPaths;
import belfry.v1.DaemonStatus;
import belfry.v1.ReloadRequest;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** What setup and its undo do to the user's agents: start, reload, restart and stop them. */
final class RunningAgents {
  /** This variable marks an agent that setup started, so that an undo can stop it. */
  private static final String STARTED = "BELFRY_STARTED_BY_SETUP";

  private final Daemons daemons;
  private final Consumer<ReportRow> report;

  RunningAgents(Daemons daemons, Consumer<ReportRow> report) {
    this.daemons = daemons;
    this.report = report;
  }

  /**
   * Reloads every agent and daemon of this user's, since they all read the files that changed. One
   * of another version may not understand them, and needs a restart instead.
   */
  void reload() {
    for (Address.Unix control : allControls()) {
      try {
        if (outdated(control).isEmpty()) {
          Daemons.at(control)
              .control(process -> process.reload(ReloadRequest.getDefaultInstance()));
        }
      } catch (Failure e) {
        say("The running Belfry has kept its old settings: " + e.getMessage());
      }
    }
  }

  /** The plan's words for starting this login's agent, or nothing if that is not needed. */
  String planStart(Desk desk) {
    if (!daemons.hasAgent()) {
      return isFarLogin() ? "" : "start Belfry";
    }
    return outdatedAgent()
        .filter(agent -> restartCommand(agent, desk).isPresent())
        .map(agent -> "restart Belfry, since version " + agent.getVersion() + " still runs")
        .orElse("");
  }

  /** Does what {@link #planStart} said. */
  void startOrRestart(Desk desk) {
    outdatedAgent().ifPresentOrElse(agent -> restart(agent, desk), () -> start(desk));
  }

  /** An agent that the user or their login started is not setup's to stop. */
  void stopOwnAgents(boolean dryRun) {
    for (Address.Unix control : live(agentControls())) {
      boolean isOurs =
          Calls.status(control)
              .filter(status -> !ProcessTable.SYSTEM.variable(status.getPid(), STARTED).isEmpty())
              .isPresent();
      if (!isOurs) {
        say("An agent is still running. To end it, run bellctl stop.");
      } else if (dryRun) {
        say("The agent that setup started would be stopped.");
      } else {
        // The agent holds this lock until its process ends, so taking it waits for that end.
        new SeatLock(Text.lastPart(control.toString()).replace(Sockets.CONTROL_SUFFIX, ""))
            .takeFrom(control);
        say("Stopped the agent that setup started.");
      }
    }
  }

  Optional<DaemonStatus> outdatedAgent() {
    return daemons.hasAgent() ? outdated(daemons.findAgent()) : Optional.empty();
  }

  /** The user's agents and daemons of another version than this bellctl. */
  static List<DaemonStatus> allOutdated() {
    return allControls().stream().flatMap(control -> outdated(control).stream()).toList();
  }

  private static Optional<DaemonStatus> outdated(Address.Unix control) {
    return Calls.status(control).filter(status -> OtherVersions.isOther(status.getVersion()));
  }

  private static List<Address.Unix> allControls() {
    return live(Stream.concat(agentControls(), Sockets.daemonControls().stream()));
  }

  private static Stream<Address.Unix> agentControls() {
    return Stream.concat(
        Sockets.displayControls().stream(), Stream.of(Sockets.control(Sockets.NO_DISPLAY)));
  }

  private static List<Address.Unix> live(Stream<Address.Unix> controls) {
    return controls.distinct().filter(Address.Unix::isLive).toList();
  }

  static boolean isFarLogin() {
    return !Daemons.hasDesktop() && !UserPaths.environment("SSH_CONNECTION", "").isEmpty();
  }

  private void start(Desk desk) {
    // Another run may have started one while the question waited.
    if (daemons.hasAgent()) {
      return;
    }
    List<String> command =
        Daemons.hasDesktop()
            ? List.of(desk.agent(), "+nofork")
            : List.of(desk.agent(), "+nofork", "-nodisplay");
    ProcessBuilder builder = Programs.builder(command).directory(UserPaths.home().toFile());
    builder.environment().put(STARTED, "1");
    launch(builder);
    say("Started the agent.");
  }

  private void restart(DaemonStatus agent, Desk desk) {
    Optional<ProcessBuilder> command = restartCommand(agent, desk);
    if (command.isPresent()) {
      launch(command.get());
      say("Restarted the agent.");
    }
  }

  /** Empty if the new agent might differ from the old in more than its version. */
  private static Optional<ProcessBuilder> restartCommand(DaemonStatus agent, Desk desk) {
    Launch old = Launch.of(agent.getPid());
    if (old.unit().equals(Optional.of("xbelld"))) {
      return Optional.of(Programs.builder(List.of("systemctl", "--user", "restart", "xbelld")));
    }
    // A flag may name a file by a relative path.
    File directory = new File(ProcessTable.SYSTEM.workingDirectory(old.pid()));
    if (!old.isXbelld() || !isOfThisLogin(old.pid()) || !directory.isDirectory()) {
      return Optional.empty();
    }
    List<String> command = new ArrayList<>(List.of(desk.agent()));
    command.addAll(old.flags());
    // These come last, to override an abbreviated -nofork.
    command.addAll(List.of("-replace", "+nofork"));
    return Optional.of(Programs.builder(command).directory(directory));
  }

  private static boolean isOfThisLogin(int pid) {
    return Stream.of("DISPLAY", "WAYLAND_DISPLAY", "PULSE_SERVER", "ESPEAKER")
        .allMatch(
            name ->
                ProcessTable.SYSTEM.variable(pid, name).equals(UserPaths.environment(name, "")));
  }

  private void launch(ProcessBuilder builder) {
    // An agent with rules keeps its output open. If that were our output, a pipe from bellctl would
    // never end, so the agent writes to a file.
    Path log = UserPaths.makePrivate(UserPaths.running()).resolve("xbelld.log");
    try {
      Process starter =
          builder
              .redirectInput(new File("/dev/null"))
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      boolean hasFailed = starter.onExit().join().exitValue() != 0;
      if (hasFailed && (!daemons.hasAgent() || outdatedAgent().isPresent())) {
        throw new Failure("the agent did not start: " + Text.read(log).strip());
      }
    } catch (IOException e) {
      throw Failure.of("cannot start " + builder.command().get(0), e);
    }
  }

  private void say(String line) {
    report.accept(new ReportRow().say(line));
  }
}
