package belfry.agent.ctl;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.agent.link.Calls;
import belfry.agent.link.Discovery;
import belfry.agent.link.KnownDaemons;
import belfry.agent.source.WaylandSession;
import belfry.agent.source.x11.DisplayWatch;
import belfry.agent.source.x11.XServer;
import belfry.common.Address;
import belfry.common.Failure;
import belfry.common.Findings;
import belfry.common.Sockets;
import belfry.common.Text;
import belfry.common.bell.BellWords;
import belfry.common.net.CallFailure;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.DaemonStatus;
import belfry.v1.Fate;
import belfry.v1.Finding;
import belfry.v1.Server;
import belfry.v1.StatusRequest;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Follows a bell from its source to the speaker, and names each broken link and its remedy. */
final class Doctor {
  private final Daemons daemons;
  private final Consumer<ReportRow> report;

  /** The daemons that the agent says it uses. */
  private List<Server> servers = List.of();

  private boolean healthy = true;

  Doctor(Daemons daemons, Consumer<ReportRow> report) {
    this.daemons = daemons;
    this.report = report;
  }

  /** Returns whether all is well. */
  boolean examine() {
    Optional<DaemonStatus> own =
        new Daemons(Optional.empty(), false)
            .findControl()
            .flatMap(Doctor::statusOf)
            .filter(DaemonStatus::hasAgent);
    String display = Daemons.display();
    boolean wayland = WaylandSession.isRunning();
    if (wayland) {
      pass(
          "session",
          "this is a Wayland session, where X hears only the programs that run on Xwayland");
    }
    DisplayWatch watch = new DisplayWatch(display, wayland);
    if (own.filter(status -> status.getAgent().getDisplayless()).isPresent()
        || (wayland && (display.isEmpty() || watch.wouldStartServer()))) {
      concludeAgent(own.isPresent(), "no agent is running");
    } else if (display.isEmpty()
        && Sockets.daemonControls().stream().anyMatch(Address.Unix::isLive)) {
      pass("display", "there is no display here, and a soundd needs none");
    } else {
      examineDisplay(display, watch);
    }
    conclude(
        "terminals",
        UnheardTerminals.find(),
        "no running terminal is known to keep its bell from us");
    TmuxServer.running().forEach(this::examineTmux);
    ShellHook.installed().forEach(this::examineShellHook);
    own.ifPresent(status -> servers = status.getAgent().getServersList());
    own.ifPresent(
        status ->
            conclude(
                "rules",
                status.getAgent().getFindingsList(),
                "the agent has all that its rules and flags need"));
    if (daemons.server().isPresent()) {
      examineDaemon(daemons);
    } else if (own.filter(status -> status.getAgent().getSoundless()).isPresent()) {
      pass("speaker", "the agent's volume is 0, so it needs no speaker");
    } else if (servers.isEmpty()) {
      examineDaemon(daemons);
    } else {
      if (own.filter(DaemonStatus::getMuted).isPresent()) {
        fail("seat", Findings.of("this seat is muted", "bellctl unmute"));
      }
      servers.forEach(
          server ->
              examineDaemon(
                  new Daemons(
                      Optional.of(Address.parseServer(server.getAddress())),
                      server.getPlaintext())));
    }
    return healthy;
  }

  private static Optional<DaemonStatus> statusOf(Address.Unix control) {
    try {
      return Optional.of(
          Calls.control(
              control,
              agent ->
                  agent
                      .withDeadlineAfter(60, SECONDS)
                      .getStatus(StatusRequest.newBuilder().setExamine(true).build())));
    } catch (CallFailure e) {
      return Optional.empty();
    }
  }

  private void examineDisplay(String display, DisplayWatch watch) {
    try (XServer server = watch.open()) {
      pass("display", "display " + display + " answers");
      examineDisplay(server);
    } catch (Failure e) {
      fail(
          "display",
          Findings.of(
              display.isEmpty()
                  ? "there is no display: DISPLAY is not set"
                  : "there is no display at " + display + ", or it refuses us",
              "export DISPLAY=:0    # the display of your desktop"));
    }
  }

  private void examineDisplay(XServer server) {
    conclude(
        "record",
        server.canTraceBells()
            ? List.of()
            : List.of(
                Findings.of(
                    "the server has no RECORD extension, so a plain bell cannot be traced to its program",
                    "startx -- +extension RECORD    # or give that flag wherever X is started")),
        "a bell can be traced to its program");
    server
        .bellPercent()
        .ifPresent(
            percent ->
                conclude(
                    "bell",
                    percent > 0
                        ? List.of()
                        : List.of(Findings.of("X's bell is off, as after xset b off", "xset b on")),
                    "X's bell is at " + percent + "%"));
    conclude("handlers", OtherBellHandlers.on(server), "no other bell handler is known here");
    concludeAgent(server.hasAgent(), "no agent is listening to this display");
    servers = server.agentServers();
  }

  private void concludeAgent(boolean running, String problem) {
    conclude(
        "agent",
        running ? List.of() : List.of(Findings.of(problem, "xbelld")),
        "an agent is listening");
  }

  private void examineTmux(TmuxServer server) {
    String name = "tmux at " + server.socket();
    try {
      conclude(
          "tmux",
          new TmuxBellSettings(server::ask, server.socket(), server.configFiles()).find(),
          name + " passes its bells on");
    } catch (IOException e) {
      pass("tmux", name + " could not be checked, since " + Failure.reason(e));
    }
  }

  private void examineShellHook(ShellHook hook) {
    String name = "the hook in " + hook.file();
    switch (hook.check()) {
      case WORKING -> pass("shell", name + " works");
      case OVERWRITTEN -> fail("shell", hook.overwritten());
      case UNKNOWN ->
          pass(
              "shell",
              name + " could not be checked, since it gave no answer in a new " + hook.shell());
    }
  }

  private void examineDiscovery() {
    try {
      new Discovery().close();
      pass("discovery", "Avahi is there to find a daemon that has moved");
    } catch (IOException e) {
      pass("discovery", "only a daemon's last address is tried, since " + Failure.reason(e));
    }
  }

  private void examineDaemon(Daemons daemon) {
    Optional<Address> server = daemon.server();
    if (server.equals(Optional.of(Address.AUTO))) {
      examineDiscovery();
    }
    Fate fate;
    try {
      fate = daemon.tryToRing(BellEvent.newBuilder().setRehearsal(true).build()).getFate();
      pass(
          "daemon",
          "the daemon" + server.map(address -> " at " + address).orElse("") + " takes bells");
    } catch (Failure notFound) {
      fail(
          "daemon",
          Findings.of(
              notFound.getMessage(), "xbelld    # or soundd, for a speaker with no display"));
      return;
    } catch (IOException e) {
      fail(
          "daemon",
          Findings.of(
              "cannot reach soundd at " + daemon.ringAddress() + ": " + Failure.reason(e),
              remedy(daemon.ringAddress(), e)));
      return;
    }
    if (daemon.findControl().isPresent()) {
      DaemonStatus status =
          daemon.control(
              control -> control.getStatus(StatusRequest.newBuilder().setExamine(true).build()));
      if (!status.getAnnounceProblem().isEmpty()) {
        pass(
            "announce",
            "agents must be given this daemon's address, since " + status.getAnnounceProblem());
      }
      boolean missing =
          status.hasAgent()
              && status.getDirectory().isEmpty()
              && status.getAgent().getServersCount() == 0;
      conclude(
          "speaker",
          missing
              ? List.of(
                  Findings.of(
                      status.getOutputProblem(),
                      "sudo apt install belfry-soundd && xbelld -replace"))
              : status.getFindingsList(),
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

  private static String remedy(Address address, IOException problem) {
    CallFailure.Reason reason =
        problem instanceof CallFailure known ? known.reason() : CallFailure.Reason.OTHER;
    if (reason == CallFailure.Reason.NOT_PAIRED
        || (reason == CallFailure.Reason.HUNG_UP && address instanceof Address.Tcp)) {
      return new KnownDaemons().usesMachineKey(address)
          ? "sudo bellctl pair --system CODE    # with a CODE from bellctl pair on the daemon's machine"
          : "bellctl pair    # on the daemon's machine; then run here what it prints";
    }
    if (address.equals(Address.AUTO)) {
      return "soundd --listen 0.0.0.0    # on the daemon's machine; both need avahi-daemon";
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
        new ReportRow()
            .with("link", link)
            .with("ok", true)
            .with("detail", detail)
            .say("ok    " + detail));
  }

  private void fail(String link, Finding finding) {
    healthy = false;
    report.accept(
        new ReportRow()
            .with("link", link)
            .with("ok", false)
            .with("detail", finding.getProblem())
            .with("remedy", finding.getRemedy())
            .say("FAIL  " + finding.getProblem())
            .say("      run: " + finding.getRemedy()));
  }
}
