package belfry.bellctl.commands;

import belfry.bellctl.client.Daemons;
import belfry.bellctl.client.ReportRow;
import belfry.bellctl.doctor.Diagnosis;
import belfry.bellctl.doctor.Doctor;
import belfry.bellctl.doctor.OtherVersions;
import belfry.bellctl.setup.Desk;
import belfry.bellctl.setup.GnomeExtension;
import belfry.bellctl.setup.Integration;
import belfry.bellctl.setup.Integrations;
import belfry.bellctl.setup.Setup;
import belfry.common.bell.BellSink;
import belfry.common.bell.BellWords;
import belfry.common.bell.Kind;
import belfry.v1.BellOutcome;
import belfry.v1.DaemonStatus;
import belfry.v1.Fate;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** The end of a setup: lets the user hear the three kinds of bell, and says what is left to do. */
final class FirstRun {
  /** Long enough for a sample to end before the next begins. */
  private static final long SAMPLE_NANOS = 1_000_000_000L;

  private static final String COMMANDS =
      """

      Three commands are worth knowing:
        bellctl waiting   lists who is waiting for you
        bellctl focus     takes you to the most urgent of them
        bellctl doctor    says why, if a bell is missing or doubled
      To take all this back, run bellctl setup --undo.
      """;

  private final Daemons daemons;
  private final RunningAgents agents;
  private final Consumer<ReportRow> report;

  /** What the doctor has found, each with its cure, for the end of the run. */
  private final List<Diagnosis.Fault> faults = new ArrayList<>();

  FirstRun(Daemons daemons, RunningAgents agents, Consumer<ReportRow> report) {
    this.daemons = daemons;
    this.agents = agents;
    this.report = report;
  }

  /** Starts the agent if the user has agreed, plays the samples, and says where to go from here. */
  void showResult(Desk desk, Setup.Result result) {
    if (agents.outdatedAgent().isPresent()) {
      // A shell keeps the hook that it loaded, which is the other version's.
      Integration shell = Integrations.loginShell();
      result
          .leftToDo()
          .computeIfAbsent(shell.afterwards(), any -> new LinkedHashSet<>())
          .add(shell.name());
    }
    if (result.startsAgent()) {
      agents.startOrRestart(desk);
    }
    boolean hasAgent = daemons.hasAgent();
    if (hasAgent && agents.outdatedAgent().isEmpty()) {
      say("");
      playSamples();
      examineDesktop(result.leftToDo().keySet());
    } else if (!hasAgent && RunningAgents.isFarLogin()) {
      say(
          "This is an ssh login, so no agent is started. Log in with belfry-ring --ssh to hear it.");
    }
    sayWhatIsLeft(result.leftToDo());
    if (hasAgent) {
      COMMANDS.lines().forEach(this::say);
    }
  }

  /** {@code steps} gives the programs that each step is for. */
  void sayWhatIsLeft(Map<String, Set<String>> steps) {
    for (DaemonStatus process : RunningAgents.allOutdated()) {
      OtherVersions.examine(process, diagnosis());
    }
    if (!steps.isEmpty() || !faults.isEmpty()) {
      say("");
      say("Left for you to do:");
    }
    steps.forEach((step, programs) -> say("  " + String.join(", ", programs) + ": " + step + "."));
    faults.forEach(fault -> report.accept(fault.row()));
  }

  private void playSamples() {
    boolean wasExamined = false;
    for (Kind kind : List.of(Kind.DONE, Kind.FAILED, Kind.ATTENTION)) {
      // The sample names a command, so that it gets a signature tune as a real bell would.
      BellOutcome outcome =
          daemons.ring(BellSink.sample().setCommand("belfry").setKind(kind.word()).build());
      ReportRow row = BellReports.outcome(new ReportRow().with("kind", kind.word()), outcome);
      boolean wasPlayed = outcome.getFate() == Fate.FATE_PLAYED;
      if (!wasPlayed && !wasExamined) {
        wasExamined = true;
        if (!new Doctor(daemons, diagnosis()).examineSound()) {
          report.accept(row.say("No sound could be played: " + whyUnheard(outcome) + "."));
          return;
        }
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

  private void examineDesktop(Set<String> leftToDo) {
    new Doctor(daemons, diagnosis()).examineDesktop();
    if (leftToDo.contains(GnomeExtension.AFTERWARDS)) {
      // The user is told to log out already.
      faults.removeIf(fault -> fault.finding().getRemedy().startsWith("gnome-session-quit"));
    }
  }

  /** A note or a limit leaves the user nothing to do, so it is said at once. */
  private Diagnosis diagnosis() {
    return new Diagnosis(pass -> {}, report, faults::add);
  }

  private void say(String line) {
    report.accept(new ReportRow().say(line));
  }
}
