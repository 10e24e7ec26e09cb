package belfry.agent.ctl;

import belfry.agent.capture.Claim;
import belfry.agent.x11.Connection;
import belfry.agent.x11.Core;
import belfry.agent.x11.DisplayLost;
import belfry.agent.x11.Feedback;
import belfry.agent.x11.RecordTap;
import belfry.agent.x11.XtrapTap;
import belfry.common.Address;
import belfry.common.BellWords;
import belfry.common.Failure;
import belfry.common.Findings;
import belfry.common.Text;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.DaemonStatus;
import belfry.v1.Fate;
import belfry.v1.Finding;
import belfry.v1.StatusRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;

/** Follows a bell from X to the speaker, and names each broken link and its remedy. */
final class Doctor {
  private final Daemons daemons;
  private final Consumer<Row> report;

  /** The daemons that the agent on the display says it uses. */
  private final List<Daemons> remote = new ArrayList<>();

  private boolean healthy = true;

  Doctor(Daemons daemons, Consumer<Row> report) {
    this.daemons = daemons;
    this.report = report;
  }

  /** Returns whether all is well. */
  boolean examine() {
    String display = Objects.requireNonNullElse(System.getenv("DISPLAY"), "");
    try (Connection x = new Connection(display)) {
      pass("display", "display " + display + " answers");
      examineDisplay(x, new Core(x));
    } catch (Failure | DisplayLost e) {
      fail(
          "display",
          Findings.of(
              display.isEmpty()
                  ? "there is no display: DISPLAY is not set"
                  : "there is no display at " + display + ", or it refuses us",
              "export DISPLAY=:0    # the display of your desktop"));
    }
    if (daemons.server().isPresent() || remote.isEmpty()) {
      examineDaemon(daemons);
    } else {
      remote.forEach(this::examineDaemon);
    }
    return healthy;
  }

  private void examineDisplay(Connection x, Core core) {
    x.setPatience(5000);
    if (x.extension(RecordTap.NAME) == null && x.extension(XtrapTap.NAME) == null) {
      fail(
          "record",
          Findings.of(
              "the server has no RECORD extension, so a plain bell cannot be traced to its program",
              "startx -- +extension RECORD    # or give that flag wherever X is started"));
    } else {
      pass("record", "a bell can be traced to its program");
    }
    Feedback bell = core.keyboardBell();
    if (bell != null && bell.percent() == 0) {
      fail("bell", Findings.of("X's bell is off, as after xset b off", "xset b on"));
    } else if (bell != null) {
      pass("bell", "X's bell is at " + bell.percent() + "%");
    }
    conclude("handlers", RivalHandlers.on(x, core), "no other bell handler is known here");
    Optional<List<String>> note = Claim.read(core);
    conclude(
        "agent",
        note.isPresent()
            ? List.of()
            : List.of(Findings.of("no agent is listening to this display", "xbelld")),
        "an agent is listening");
    for (String line : note.orElse(List.of())) {
      remote.add(
          new Daemons(
              Optional.of(Address.parse(line.substring(line.indexOf(' ') + 1))),
              line.startsWith("plaintext ")));
    }
  }

  private void examineDaemon(Daemons daemon) {
    Optional<Address> server = daemon.server();
    Fate fate;
    try {
      fate = daemon.ring(BellEvent.newBuilder().setRehearsal(true).build()).getFate();
      pass(
          "daemon",
          "the daemon" + server.map(address -> " at " + address).orElse("") + " takes bells");
    } catch (Failure failure) {
      fail(
          "daemon",
          Findings.of(
              failure.getMessage(),
              server
                  .map(address -> remedy(address, failure.getMessage()))
                  .orElse("xbelld    # or soundd, for a speaker with no display")));
      return;
    }
    if (daemon.findControl().isPresent()) {
      DaemonStatus status =
          daemon.control(
              control -> control.getStatus(StatusRequest.newBuilder().setExamine(true).build()));
      conclude(
          "speaker",
          status.getFindingsList(),
          "the output " + status.getOutput() + " works, and every sound can be read");
    } else {
      // A rehearsal that got as far as the output is "silent".
      String problem =
          "a bell there would be "
              + BellWords.result(BellOutcome.newBuilder().setFate(fate).build());
      conclude(
          "speaker",
          fate == Fate.FATE_SILENT
              ? List.of()
              : List.of(Findings.of(problem, "bellctl doctor    # on the daemon's machine")),
          "it has an output; run bellctl doctor there for more");
    }
  }

  private static String remedy(Address address, String problem) {
    if (problem.contains("pair")) {
      return "bellctl pair    # on the daemon's machine; then run here what it prints";
    }
    boolean elsewhere =
        address instanceof Address.Tcp tcp && !tcp.host().matches("localhost|127\\..*|::1");
    return elsewhere
        ? "soundd --listen 0.0.0.0:"
            + ((Address.Tcp) address).port()
            + "    # on the daemon's machine"
        : "soundd --listen " + Text.shellWord(address.toString());
  }

  private void conclude(String link, List<Finding> findings, String allWell) {
    if (findings.isEmpty()) {
      pass(link, allWell);
    }
    findings.forEach(finding -> fail(link, finding));
  }

  private void pass(String link, String detail) {
    report.accept(
        new Row()
            .with("link", link)
            .with("ok", true)
            .with("detail", detail)
            .say("ok    " + detail));
  }

  private void fail(String link, Finding finding) {
    healthy = false;
    report.accept(
        new Row()
            .with("link", link)
            .with("ok", false)
            .with("detail", finding.getProblem())
            .with("remedy", finding.getRemedy())
            .say("FAIL  " + finding.getProblem())
            .say("      run: " + finding.getRemedy()));
  }
}
