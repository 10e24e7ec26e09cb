package belfry.bellctl.commands;

import belfry.bellctl.client.Daemons;
import belfry.bellctl.client.ReportRow;
import belfry.bellctl.doctor.Diagnosis;
import belfry.bellctl.doctor.Doctor;
import belfry.bellctl.setup.Desk;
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
import belfry.v1.Fate;
import belfry.v1.ReloadRequest;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Puts setup's settings into force now, and lets the user hear the three kinds of bell. */
final class FirstRun {
  /** Long enough for a sample to end before the next begins. */
  private static final long SAMPLE_NANOS = 1_000_000_000L;

  private final Daemons daemons;
  private final Consumer<ReportRow> report;

  FirstRun(Daemons daemons, Consumer<ReportRow> report) {
    this.daemons = daemons;
    this.report = report;
  }

  /** Reloads every agent and daemon of this user's, since they all read the files that changed. */
  void reload() {
    Stream.of(
            Sockets.displayControls(),
            List.of(Sockets.control(Sockets.NO_DISPLAY)),
            Sockets.daemonControls())
        .flatMap(List::stream)
        .distinct()
        .filter(Address.Unix::isLive)
        .forEach(
            control ->
                new Daemons(Optional.of(control), false)
                    .control(process -> process.reload(ReloadRequest.getDefaultInstance())));
  }

  /** Offers to start an agent if none runs. Returns whether one runs now. */
  boolean start(Desk desk, Predicate<String> agrees) {
    if (daemons.hasAgent()) {
      return true;
    }
    boolean headless = Daemons.display().isEmpty() && !desk.isWayland();
    if (headless && !UserPaths.environment("SSH_CONNECTION", "").isEmpty()) {
      say(
          "This is an ssh login, so no agent is started. Log in with belfry-ring --ssh to hear it.");
      return false;
    }
    if (!agrees.test("Start the agent?")) {
      return false;
    }
    // An agent with rules keeps its output open. If that were our output, a pipe from bellctl would
    // never end, so the agent writes to a file.
    Path log = UserPaths.makePrivate(UserPaths.running()).resolve("xbelld.log");
    List<String> command =
        headless
            ? List.of(desk.agent(), "+nofork", "-nodisplay")
            : List.of(desk.agent(), "+nofork");
    try {
      Process starter =
          Programs.builder(command)
              .directory(UserPaths.home().toFile())
              .redirectInput(new File("/dev/null"))
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      if (starter.onExit().join().exitValue() != 0) {
        throw new Failure("the agent did not start: " + Text.read(log).strip());
      }
    } catch (IOException e) {
      throw Failure.of("cannot start " + desk.agent(), e);
    }
    say("Started the agent.");
    return true;
  }

  void playSamples() {
    for (Kind kind : List.of(Kind.DONE, Kind.FAILED, Kind.ATTENTION)) {
      // The sample names a command, so that it gets a signature tune as a real bell would.
      BellOutcome outcome =
          daemons.ring(BellSink.sample().setCommand("belfry").setKind(kind.word()).build());
      report.accept(
          BellReports.outcome(new ReportRow().with("kind", kind.word()), outcome)
              .say("This is " + kind.word() + ": " + BellWords.result(outcome) + "."));
      if (outcome.getFate() == Fate.FATE_PLAYED && kind != Kind.ATTENTION) {
        LockSupport.parkNanos(SAMPLE_NANOS);
      }
    }
  }

  /** Prints only the faults that the doctor finds, and then where to go from here. */
  void examineDesktop() {
    new Doctor(daemons, new Diagnosis(pass -> {}, report)).examineDesktop();
    say(
        "If a bell is missing or doubled, run bellctl doctor. To take all this back, bellctl setup --undo.");
  }

  private void say(String line) {
    report.accept(new ReportRow().say(line));
  }
}
