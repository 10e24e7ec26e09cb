package belfry.agent.identify;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Program;
import belfry.agent.bell.Sender;
import belfry.agent.bell.Stamp;
import belfry.agent.bell.Tone;
import belfry.agent.bell.Work;
import belfry.common.bell.Kind;
import belfry.v1.HookReport;
import belfry.v1.Origin;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each bell is summed up as command|class|place|window and sight of each view. */
class IdentifierTest {
  private static final Work FAILED = new Work("make", Kind.FAILED, "/src");

  private final FakeDesk desk = new FakeDesk();
  private final FakeProcesses processes = desk.processes;
  private final List<Bell> bells = new ArrayList<>();

  @Test
  void belIsNamedForTheForegroundCommand() {
    desk.xterm(7).job("make");
    assertThat(bel(7)).isEqualTo("make|XTerm||7 ACTIVE");
  }

  @Test
  void newCommandThatHasWrittenNothingDidNotRing() {
    FakeProcesses.Fake next = desk.xterm(7).job("make");
    next.newAndSilent = true;
    assertThat(bel(7)).isEqualTo("|XTerm||7 ACTIVE");
  }

  @Test
  void newCommandMayHaveRungThroughItsChild() {
    FakeProcesses.Fake next = desk.xterm(7).job("make");
    next.newAndSilent = true;
    next.child("cc");
    assertThat(bel(7)).isEqualTo("make|XTerm||7 ACTIVE");
  }

  @Test
  void programThatOnlySoundsLikeATerminalIsInItsWindow() {
    desk.addWindow(7, "JConsole", processes.start("java"));
    assertThat(bel(7)).isEqualTo("|JConsole||7 ACTIVE");
  }

  @Test
  void hookInAPaneHasThePlaceOfThatPanesBel() {
    FakeProcesses.Fake pane = desk.tmux.pane("work:1.0", "make", "flagged");
    desk.tmux.attach(desk.xterm(7), "work");
    assertThat(bel(7)).isEqualTo("make|XTerm|tmux work:1|7 HIDDEN");
    hookIn(pane);
    assertThat(bells.get(1).place()).isEqualTo(bells.get(0).place());
  }

  @Test
  void hookInTmuxDoesNotGetTheWindowThatTheSessionBeganIn() {
    desk.xterm(7);
    FakeProcesses.Fake pane = desk.tmux.pane("work:0.0", "bash", "current").with("WINDOWID", 7);
    assertThat(hookIn(pane)).isEqualTo("make||tmux work:0|");
    desk.tmux.attach(desk.xterm(8), "work");
    assertThat(hookIn(pane)).isEqualTo("make|XTerm|tmux work:0|8 ACTIVE");
  }

  @Test
  void windowIdThatATerminalOnlyInheritedIsIgnored() {
    FakeProcesses.Fake terminal = desk.xterm(7).job("lxterminal");
    desk.addWindow(8, "Lxterminal", terminal);
    assertThat(hookIn(terminal.onNewTty("bash"))).isEqualTo("make|Lxterminal||8 ACTIVE");
  }

  @Test
  void oneOfSeveralWindowsIsNotGuessedAt() {
    FakeProcesses.Fake terminal = processes.start("lxterminal");
    desk.addWindow(8, "Lxterminal", terminal);
    desk.addWindow(9, "Lxterminal", terminal);
    terminal.onNewTty("bash");
    assertThat(hookIn(terminal.onNewTty("bash"))).isEqualTo("make|Lxterminal||");
    assertThat(bel(9)).isEqualTo("|Lxterminal||9 ACTIVE");
  }

  @Test
  void tabThatRangIsTheOneThatHasHadOutput() {
    FakeProcesses.Fake terminal = processes.start("lxterminal");
    desk.addWindow(8, "Lxterminal", terminal);
    FakeProcesses.Fake other = terminal.onNewTty("vim");
    terminal.onNewTty("make");
    assertThat(bel(8)).isEqualTo("|Lxterminal||8 IN_SOME_TAB");
    other.silent();
    assertThat(bel(8)).isEqualTo("make|Lxterminal||8 IN_SOME_TAB");
  }

  @Test
  void terminalWithNoWindowOfOursIsStillNamed() {
    assertThat(hookIn(processes.start("foot").onNewTty("bash"))).isEqualTo("make|foot||");
  }

  @Test
  void windowOfAnotherDisplayIsNotTakenForOneOfOurs() {
    desk.xterm(7);
    FakeProcesses.Fake shell =
        processes.start("xterm").with("DISPLAY", ":2").onNewTty("bash").with("WINDOWID", 7);
    assertThat(hookIn(shell)).isEqualTo("make|xterm||");
  }

  @Test
  void nothingInAMultiplexerThatCannotBeAskedIsInView() {
    desk.xterm(7).job("dtach");
    assertThat(bel(7)).isEqualTo("|XTerm|dtach|7 HIDDEN");
    assertThat(hookIn(processes.start("dtach").with("WINDOWID", 7).onNewTty("bash")))
        .isEqualTo("make||dtach|");
  }

  @Test
  void editorsOwnTerminalIsHiddenInTheWindowThatShowsTheEditor() {
    assertThat(hookIn(desk.xterm(7).job("vim").onNewTty("bash"))).isEqualTo("make|XTerm||7 HIDDEN");
  }

  @Test
  void sudosTtyIsTheTerminalsOwn() {
    assertThat(hookIn(desk.xterm(7).job("sudo -s").onNewTty("sudo").job("bash")))
        .isEqualTo("make|XTerm||7 ACTIVE");
  }

  @Test
  void plainRingIsNamedForTheScriptThatCallsIt() {
    processes.addScript("/work/deploy", "#!/bin/sh");
    FakeProcesses.Fake script = desk.xterm(7).job("sh deploy");
    assertThat(ring(script, script.child("curl").orphaned(), "", Work.NONE))
        .isEqualTo("deploy|XTerm||7 ACTIVE");
  }

  @Test
  void plainRingHasItsCallersDirectory() {
    FakeProcesses.Fake script = desk.xterm(7).job("sh deploy");
    ring(script, script.child("curl").orphaned(), "", Work.NONE);
    assertThat(bells.get(0).work().dir()).isEqualTo("/work");
  }

  @Test
  void bellctlAtThePromptIsNotNamedForItself() {
    FakeProcesses.Fake bellctl = desk.xterm(7).job("java");
    assertThat(ring(bellctl, bellctl, "", Work.NONE)).isEqualTo("|XTerm||7 ACTIVE");
  }

  @Test
  void scriptWithNoTtyIsInTheWindowThatItWasTold() {
    FakeProcesses.Fake script = desk.xterm(7).child("curl").detached().orphaned();
    assertThat(ring(script, script, "", FAILED)).isEqualTo("make|XTerm||7 ACTIVE");
  }

  @Test
  void adoptedHookShowsItsShellsPid() {
    FakeProcesses.Fake shell = desk.xterm(7);
    ring(processes.start("systemd"), shell.child("curl").orphaned(), "", FAILED);
    assertThat(bells.get(0).program().pid()).isEqualTo(shell.pid);
  }

  @Test
  void hookWithNoTtyHasThePlaceOfTheProgramThatStartedIt() {
    FakeProcesses.Fake agent = desk.xterm(7).job("claude").with("TERM", "xterm");
    assertThat(ring(agent, agent.child("curl").detached().orphaned(), "", FAILED))
        .isEqualTo("make|XTerm||7 ACTIVE");
  }

  @Test
  void terminalsHookLooksIntoItsOwnTerminal() {
    FakeProcesses.Fake kitty = desk.xterm(7).job("kitty");
    desk.addWindow(8, "kitty", kitty);
    kitty.onNewTty("bash").in("/src").job("make");
    assertThat(ring(kitty, kitty.child("curl").orphaned(), "kitty", Work.NONE))
        .isEqualTo("make|kitty||8 ACTIVE");
    assertThat(bells.get(0).work().dir()).isEqualTo("/src");
  }

  @Test
  void alacrittyIsFoundByItsLog() {
    FakeProcesses.Fake init = processes.start("init");
    init.onNewTty("agetty");
    FakeProcesses.Fake alacritty = processes.start("alacritty");
    alacritty.onNewTty("make");
    FakeProcesses.Fake hook = init.child("curl").detached();
    hook.with("ALACRITTY_LOG", "/tmp/Alacritty-" + alacritty.pid + ".log");
    assertThat(ring(init, hook, "Alacritty", Work.NONE)).isEqualTo("make|Alacritty||");
  }

  @Test
  void processThatAdoptedAlacrittysHookIsNotTakenForItsTerminal() {
    FakeProcesses.Fake init = processes.start("init");
    init.onNewTty("agetty");
    FakeProcesses.Fake alacritty = processes.start("alacritty");
    alacritty.onNewTty("make");
    FakeProcesses.Fake hook = init.child("curl").detached();
    assertThat(ring(init, hook, "Alacritty", Work.NONE)).isEqualTo("|Alacritty||");
  }

  @Test
  void forwardedBellHasItsSshsPlaceWhateverItClaims() {
    FakeProcesses.Fake other = processes.start("foot");
    other.onNewTty("secret");
    desk.xterm(8);
    FakeProcesses.Fake ssh = desk.xterm(7).job("ssh -l me -R a:b tower");
    identify(desk.sent("", other.pid, Work.NONE), new Sender(ssh.pid, other.pid, 8));
    assertThat(summary()).isEqualTo("|XTerm|ssh tower|7 ACTIVE");
  }

  @ParameterizedTest
  @CsvSource({
    "bb, false, 8 ACTIVE",
    "bb, true, 8 HIDDEN",
    "aa, false, 7 ACTIVE",
    "ended, false, 7 HIDDEN"
  })
  void loginThatSharesAConnectionHasItsOwnSshsPlace(String login, boolean outOfSight, String view) {
    FakeProcesses.Fake master = desk.xterm(7).job("ssh -R /tmp/belfry-aa.ring:/ring tower");
    desk.xterm(8).job("ssh -R /tmp/belfry-bb.ring:/ring tower");
    identify(
        desk.sent("", 5, Work.NONE)
            .reportedAs(HookReport.newBuilder().setLogin(login).setOutOfSight(outOfSight).build()),
        new Sender(master.pid, 0, 0));
    assertThat(summary()).isEqualTo("|XTerm|ssh tower|" + view);
  }

  @Test
  void belThatAFarTmuxAlsoReportsByHookRingsOnce() {
    FakeProcesses.Fake ssh = desk.xterm(7).job("ssh tower");
    for (int bell = 0; bell < 2; bell++) {
      bel(7);
      ring(ssh, ssh, "tmux", Work.NONE);
    }
    assertThat(bells).hasSize(2);
  }

  @Test
  void tunnelInTheBackgroundIsNeverInView() {
    FakeProcesses.Fake shell = desk.xterm(7);
    FakeProcesses.Fake ssh = shell.job("ssh -N tower");
    shell.job("vim");
    assertThat(ring(shell, ssh, "", FAILED)).isEqualTo("make|XTerm|ssh tower|7 HIDDEN");
    assertThat(ring(shell, ssh.detached(), "", FAILED)).isEqualTo("make||ssh tower|");
  }

  @Test
  void belThatTwoHooksReportForEachGroupedSessionRingsOnce() {
    desk.tmux.pane("work:0.0", "make", "current");
    desk.tmux.lines.add(desk.tmux.lines.get(0).replace("$work", "$twin"));
    for (String session : List.of("work", "twin")) {
      FakeProcesses.Fake hook = desk.tmux.server.child("curl").with("TMUX", "/socket,1," + session);
      ring(desk.tmux.server, hook, "tmux", Work.NONE);
      ring(desk.tmux.server, hook.with("BELFRY_TMUX_WINDOW", "@work0"), "tmux", Work.NONE);
    }
    assertThat(bells).hasSize(1);
  }

  @Test
  void twoTabsOnOneSessionRingOnceForEachBell() {
    desk.tmux.pane("work:0.0", "make", "current");
    FakeProcesses.Fake terminal = processes.start("lxterminal");
    desk.addWindow(8, "Lxterminal", terminal);
    desk.tmux.attach(terminal.onNewTty("bash"), "work");
    desk.tmux.attach(terminal.onNewTty("bash"), "work");
    IntStream.range(0, 4).forEach(report -> bel(8));
    assertThat(bells).hasSize(2);
  }

  @Test
  void ringFromAKeyOfTmuxIsNotTakenForAPanesBell() {
    desk.tmux.pane("work:0.0", "vim", "current");
    FakeProcesses.Fake command = desk.tmux.server.child("curl").with("TMUX", "/socket,1,work");
    assertThat(ring(desk.tmux.server, command, "", Work.NONE)).isEqualTo("|||");
  }

  @Test
  void belThatTmuxSendsByThreeRoutesRingsOnce() {
    desk.tmux.pane("work:0.0", "make", "current");
    desk.tmux.attach(desk.xterm(7), "work");
    desk.tmux.attach(desk.xterm(8), "work");
    FakeProcesses.Fake hook = desk.tmux.server.child("curl").with("TMUX", "/socket,1,work");
    for (int bell = 0; bell < 2; bell++) {
      bel(7);
      bel(8);
      ring(desk.tmux.server, hook, "tmux", Work.NONE);
    }
    assertThat(bells).hasSize(2);
    assertThat(summary()).isEqualTo("make|XTerm|tmux work:0|8 ACTIVE,7 ACTIVE");
  }

  @Test
  void tmuxsHookIsKnownThoughItsShellHasEnded() {
    desk.tmux.pane("work:0.0", "make", "flagged");
    FakeProcesses.Fake shell = desk.tmux.server.child("sh").with("TMUX", "/socket,1,work");
    FakeProcesses.Fake hook = shell.child("curl").orphaned();
    shell.end();
    assertThat(ring(shell, hook, "tmux", Work.NONE)).isEqualTo("make|tmux|tmux work:0|");
  }

  @Test
  void shellsHookDoesNotRepeatWhatItsCommandHasJustRung() {
    FakeProcesses.Fake shell = desk.xterm(7);
    ring(shell, shell.child("curl"), "", FAILED);
    hookIn(shell);
    assertThat(bells).hasSize(1);
    hookIn(shell);
    assertThat(bells).hasSize(2);
  }

  @Test
  void bellWhoseSearchHangsGoesOnOnce() {
    desk.xterm(7).job("make");
    desk.searchesHang = true;
    identify(desk.belFrom(7), Sender.NONE);
    assertThat(bells).isEmpty();
    desk.time.pass(LookUp.LIMIT_MILLIS);
    desk.heldUp.forEach(Runnable::run);
    assertThat(bells).hasSize(1);
  }

  @Test
  void bellWhoseSearchHangsIsNotInView() {
    desk.xterm(7).job("make");
    desk.searchesHang = true;
    identify(desk.belFrom(7), Sender.NONE);
    desk.time.pass(LookUp.LIMIT_MILLIS);
    assertThat(summary()).isEqualTo("|XTerm||7 HIDDEN");
  }

  @Test
  void terminalsHookWithAKindDoesNotSilenceTheShellsHook() {
    FakeProcesses.Fake foot = processes.start("foot");
    FakeProcesses.Fake shell = foot.onNewTty("bash");
    ring(foot, foot.child("curl"), "foot", new Work("", Kind.FAILED, ""));
    hookIn(shell);
    assertThat(bells).hasSize(2);
  }

  @Test
  void bellsThatShareASearchKeepTheirOwnTimes() {
    desk.xterm(7).job("make");
    desk.searchesHang = true;
    Bell first = desk.belFrom(7);
    Bell second = first.again(1, "");
    identify(first, Sender.NONE);
    identify(second, Sender.NONE);
    desk.heldUp.get(0).run();
    assertThat(bells).extracting(Bell::stamp).containsExactly(first.stamp(), second.stamp());
  }

  @Test
  void floodSharesOneSearch() {
    desk.xterm(7).job("make");
    desk.searchesHang = true;
    IntStream.range(0, 100).forEach(i -> identify(desk.belFrom(7), Sender.NONE));
    assertThat(desk.heldUp).hasSize(1);
    desk.heldUp.get(0).run();
    assertThat(bells).hasSize(100).allMatch(bell -> bell.work().command().equals("make"));
  }

  @Test
  void clientThatHasExitedKeepsTheNameLearntWhenItConnected() {
    FakeProcesses.Fake client = processes.start("xkbbell");
    desk.identifier.expect(client.pid);
    client.end();
    Program nameless = Program.windowless("", client.pid, client.pid);
    identify(
        new Bell(Stamp.at(0), Origin.ORIGIN_CORE, "", Tone.plain(50), 0, nameless), Sender.NONE);
    assertThat(summary()).isEqualTo("|xkbbell||");
  }

  @Test
  void clientWhoseNameCouldNotBeHadAtFirstIsAskedAgain() {
    int pid = processes.start("beep").pid;
    desk.searchesHang = true;
    desk.identifier.expect(pid);
    desk.time.pass(LookUp.LIMIT_MILLIS);
    desk.time.pass(1000);
    desk.searchesHang = false;
    Program nameless = Program.windowless("", pid, pid);
    identify(
        new Bell(Stamp.at(0), Origin.ORIGIN_CORE, "", Tone.plain(50), 0, nameless), Sender.NONE);
    assertThat(summary()).isEqualTo("|beep||");
  }

  private String bel(int window) {
    desk.time.pass(20);
    identify(desk.belFrom(window), Sender.NONE);
    return summary();
  }

  private String hookIn(FakeProcesses.Fake shell) {
    Sender sender = new Sender(shell.child("curl").orphaned().pid, shell.pid, 0);
    HookReport hook = HookReport.newBuilder().setCause(HookReport.Cause.CAUSE_SHELL_HOOK).build();
    identify(desk.sent("", shell.pid, FAILED).reportedAs(hook), sender);
    return summary();
  }

  private String ring(
      FakeProcesses.Fake caller, FakeProcesses.Fake peer, String className, Work work) {
    identify(desk.sent(className, caller.pid, work), new Sender(peer.pid, caller.pid, 0));
    return summary();
  }

  private void identify(Bell bell, Sender sender) {
    desk.identifier.identify(bell, sender, found -> found.ifPresent(bells::add));
  }

  private String summary() {
    Bell bell = bells.get(bells.size() - 1);
    return String.join(
        "|",
        bell.work().command(),
        bell.program().className(),
        bell.place().label(),
        bell.place().views().stream()
            .map(view -> view.window() + " " + view.sight())
            .collect(Collectors.joining(",")));
  }
}
