package belfry.bellctl.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.agent.claim.SeatLock;
import belfry.agent.identify.process.ProcessTable;
import belfry.agent.speaker.link.Calls;
import belfry.bellctl.client.Daemons;
import belfry.bellctl.client.ReportRow;
import belfry.bellctl.doctor.Diagnosis;
import belfry.bellctl.doctor.Doctor;
import belfry.bellctl.doctor.OtherVersions;
import belfry.bellctl.doctor.WindowChecks;
import belfry.bellctl.setup.Desk;
import belfry.bellctl.setup.GnomeExtension;
import belfry.bellctl.setup.GnomeTerminalSettings;
import belfry.bellctl.setup.Integration;
import belfry.bellctl.setup.Integrations;
import belfry.bellctl.setup.Setup;
import belfry.common.Failure;
import belfry.common.Programs;
import belfry.common.Text;
import belfry.common.bell.BellSink;
import belfry.common.bell.BellWords;
import belfry.common.bell.Kind;
import belfry.common.paths.Address;
import belfry.common.paths.Sockets;
import belfry.common.paths.UserPaths;
import belfry.v1.BellOutcome;
import belfry.v1.DaemonStatus;
import belfry.v1.Fate;
import belfry.v1.ReloadRequest;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Puts setup's settings into force now, and lets the user hear the three kinds of bell. */
final class FirstRun {
  /** Long enough for a sample to end before the next begins. */
  private static final long SAMPLE_NANOS = 1_000_000_000L;

  /** This variable marks an agent that setup started, so that an undo can stop it. */
  private static final String STARTED = "BELFRY_STARTED_BY_SETUP";

  private static final String COMMANDS =
      """

      Three commands are worth knowing:
        bellctl waiting   lists who is waiting for you
        bellctl focus     takes you to the most urgent of them
        bellctl doctor    says why, if a bell is missing or doubled
      To take all this back, run bellctl setup --undo.
      """;

  private final Daemons daemons;
  private final Consumer<ReportRow> report;

  /** What the doctor has found, each with its cure, for the end of the run. */
  private final List<ReportRow> faults = new ArrayList<>();

  FirstRun(Daemons daemons, Consumer<ReportRow> report) {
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
      return isFarLogin(desk) ? "" : "start Belfry";
    }
    return outdatedAgent()
        .filter(agent -> restartCommand(agent, desk).isPresent())
        .map(agent -> "restart Belfry, since version " + agent.getVersion() + " still runs")
        .orElse("");
  }

  /** Starts the agent if the user has agreed, plays the samples, and says where to go from here. */
  void showResult(Desk desk, Setup.Result result) {
    Optional<DaemonStatus> outdated = outdatedAgent();
    if (outdated.isPresent()) {
      // A shell keeps the hook that it loaded, which is the other version's.
      Integration shell = Integrations.loginShell();
      result
          .leftToDo()
          .computeIfAbsent(shell.afterwards(), any -> new LinkedHashSet<>())
          .add(shell.name());
    }
    if (result.startsAgent()) {
      outdated.ifPresentOrElse(agent -> restart(agent, desk), () -> start(desk));
    }
    boolean hasAgent = daemons.hasAgent();
    if (hasAgent && outdatedAgent().isEmpty()) {
      say("");
      playSamples();
      examineDesktop(result.leftToDo().keySet());
    } else if (!hasAgent && isFarLogin(desk)) {
      say(
          "This is an ssh login, so no agent is started. Log in with belfry-ring --ssh to hear it.");
    }
    sayWhatIsLeft(result);
    if (hasAgent) {
      COMMANDS.lines().forEach(this::say);
    }
  }

  void sayWhatIsLeft(Setup.Result result) {
    for (Address.Unix control : allControls()) {
      outdated(control).ifPresent(process -> OtherVersions.examine(process, diagnosis(this::keep)));
    }
    if (!result.leftToDo().isEmpty() || !faults.isEmpty()) {
      say("");
      say("Left for you to do:");
    }
    result
        .leftToDo()
        .forEach((step, programs) -> say("  " + String.join(", ", programs) + ": " + step + "."));
    faults.forEach(report);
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

  private Optional<DaemonStatus> outdatedAgent() {
    return daemons.hasAgent() ? outdated(daemons.findAgent()) : Optional.empty();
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

  private static boolean isHeadless(Desk desk) {
    return Daemons.display().isEmpty() && !desk.isWayland();
  }

  private static boolean isFarLogin(Desk desk) {
    return isHeadless(desk) && !UserPaths.environment("SSH_CONNECTION", "").isEmpty();
  }

  private void start(Desk desk) {
    // Another run may have started one while the question waited.
    if (daemons.hasAgent()) {
      return;
    }
    List<String> command =
        isHeadless(desk)
            ? List.of(desk.agent(), "+nofork", "-nodisplay")
            : List.of(desk.agent(), "+nofork");
    ProcessBuilder builder = Programs.builder(command);
    builder.environment().put(STARTED, "1");
    launch(builder);
    say("Started the agent.");
  }

  private void restart(DaemonStatus agent, Desk desk) {
    Optional<String> command = restartCommand(agent, desk);
    if (command.isPresent()) {
      launch(Programs.builder(List.of("/bin/sh", "-c", command.get())));
      say("Restarted the agent.");
    }
  }

  /** The doctor's cure, if it is one that needs nothing of the user. */
  private static Optional<String> restartCommand(DaemonStatus agent, Desk desk) {
    String cure = OtherVersions.restart(agent.getPid());
    if (cure.startsWith("xbelld ")) {
      return Optional.of(desk.agent() + " +nofork" + cure.substring("xbelld".length()));
    }
    return cure.startsWith("systemctl --user ") ? Optional.of(cure) : Optional.empty();
  }

  private void launch(ProcessBuilder builder) {
    // An agent with rules keeps its output open. If that were our output, a pipe from bellctl would
    // never end, so the agent writes to a file.
    Path log = UserPaths.makePrivate(UserPaths.running()).resolve("xbelld.log");
    try {
      Process starter =
          builder
              .directory(UserPaths.home().toFile())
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

  private void playSamples() {
    for (Kind kind : List.of(Kind.DONE, Kind.FAILED, Kind.ATTENTION)) {
      // The sample names a command, so that it gets a signature tune as a real bell would.
      BellOutcome outcome =
          daemons.ring(BellSink.sample().setCommand("belfry").setKind(kind.word()).build());
      ReportRow row = BellReports.outcome(new ReportRow().with("kind", kind.word()), outcome);
      boolean wasPlayed = outcome.getFate() == Fate.FATE_PLAYED;
      if (!wasPlayed && !new Doctor(daemons, diagnosis(this::keep)).examineSound()) {
        report.accept(row.say("No sound could be played: " + whyUnheard(outcome) + "."));
        return;
      }
      String words = wasPlayed ? meaning(kind) : BellWords.result(outcome);
      report.accept(row.say("This is " + kind.word() + ": " + words + "."));
      if (wasPlayed && kind != Kind.ATTENTION) {
        LockSupport.parkNanos(SAMPLE_NANOS);
      }
    }
  }

  private static String whyUnheard(BellOutcome outcome) {
    return switch (outcome.getFate()) {
      case FATE_PENDING, FATE_NO_OUTPUT -> "no sound output answers";
      case FATE_MUTED -> "Belfry is muted";
      default -> BellWords.result(outcome).replace("dropped: ", "");
    };
  }

  private static String meaning(Kind kind) {
    return switch (kind) {
      case FAILED -> "it has ended with an error";
      case ATTENTION -> "a program waits for your answer";
      case DONE, NONE -> "a long command or a coding agent's turn has ended";
    };
  }

  /** Keeps the faults that the doctor finds, but none that the steps left to do will cure. */
  private void examineDesktop(Set<String> leftToDo) {
    List<String> expected = new ArrayList<>();
    if (leftToDo.contains(GnomeExtension.AFTERWARDS)) {
      WindowChecks.find(daemons.status().getAgent())
          .filter(finding -> finding.getRemedy().startsWith("gnome-session-quit"))
          .ifPresent(finding -> expected.add(finding.getProblem()));
    }
    if (leftToDo.contains(GnomeTerminalSettings.AFTERWARDS)) {
      expected.add(GnomeTerminalSettings.AFTERWARDS);
    }
    Consumer<ReportRow> unexpected =
        fault -> {
          if (expected.stream().noneMatch(wordsOf(fault)::contains)) {
            keep(fault);
          }
        };
    new Doctor(daemons, diagnosis(unexpected)).examineDesktop();
  }

  private static Diagnosis diagnosis(Consumer<ReportRow> found) {
    return new Diagnosis(pass -> {}, found);
  }

  /** A note or a limit leaves the user nothing to do, so it is said at once. */
  private void keep(ReportRow found) {
    if (wordsOf(found).startsWith("FAIL")) {
      faults.add(found);
    } else {
      report.accept(found);
    }
  }

  private static String wordsOf(ReportRow row) {
    ByteArrayOutputStream words = new ByteArrayOutputStream();
    row.print(new PrintStream(words, true, UTF_8), false);
    return words.toString(UTF_8);
  }

  private void say(String line) {
    report.accept(new ReportRow().say(line));
  }
}
