package belfry.agent.identify.name;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.identify.FakeProcesses;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ForegroundTest {
  private final FakeProcesses processes = new FakeProcesses();
  private final Foreground foreground =
      new Foreground(processes, pid -> processes.name(pid).startsWith("tmux"));
  private final FakeProcesses.Fake shell = processes.start("xterm").onNewTty("-bash");

  ForegroundTest() {
    shell.executable = "/bin/bash";
    processes.programs.add(shell.executable);
    processes.addScript("/work/build", "#!/bin/sh");
  }

  @Test
  void shellAtItsPromptGivesOnlyItsDirectory() {
    shell.child("sleep 600").group = 7;
    assertThat(found()).extracting("name", "dir").containsExactly("", "/work");
  }

  @Test
  void scriptKeepsItsNameWhileItRunsAnotherProgram() {
    shell.job("sh build").child("cc main.c");
    assertThat(found().name()).isEqualTo("build");
  }

  @Test
  void codeGivenToAShellIsNamedForWhatItRuns() {
    shell.job("sh -c secret").child("make secret");
    assertThat(found().name()).isEqualTo("make");
  }

  @Test
  void sudoIsSeenThroughToRootsCommandOnAnotherTty() {
    processes.programs.add("/bin/make");
    FakeProcesses.Fake monitor = shell.job("sudo -iu root make").closed().onNewTty("sudo").closed();
    monitor.job("make install").closed();
    assertThat(found()).extracting("name", "dir").containsExactly("make", "/work");
  }

  @Test
  void commandInRootsShellHasNoDirectory() {
    processes.programs.add("/bin/make");
    shell.job("sudo -i").closed().child("-bash").closed().child("timeout 9 make").closed();
    assertThat(found()).extracting("name", "dir").containsExactly("make", "");
  }

  @Test
  void rootsShellAtItsPromptIsNoCommand() {
    shell.job("sudo -i").closed().child("-bash").closed();
    assertThat(found().name()).isEmpty();
  }

  @Test
  void runnerThatHasSetItsTitleIsSeenThrough() {
    processes.addScript("/bin/npm", "#!/usr/bin/env node");
    processes.addScript("/work/.bin/jest", "#!/usr/bin/env node");
    shell
        .job("node")
        .titled("npm exec jest secret")
        .child("sh -c jest")
        .child("node .bin/jest secret");
    assertThat(found().name()).isEqualTo("jest");
  }

  @Test
  void commandThatBelfryRingWrapsIsNamed() {
    processes.addScript("/bin/belfry-ring", "#!/bin/sh");
    shell.job("sh /bin/belfry-ring -- make").child("make");
    assertThat(found().name()).isEqualTo("make");
  }

  @Test
  void belfryRingAloneIsNoCommand() {
    processes.addScript("/bin/belfry-ring", "#!/bin/sh");
    shell.job("sh /bin/belfry-ring").child("sleep 0.2");
    assertThat(found().name()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"make,tee log,make", "cat list,fzf,fzf", "curl x,tar x,''", "cat a,sort,''"})
  void pipelineIsNamedOnlyForItsOneCommand(String first, String second, String name) {
    FakeProcesses.Fake leader = shell.job(first);
    shell.child(second).group = leader.pid;
    assertThat(found().name()).isEqualTo(name);
  }

  @Test
  void pipelineWhoseFirstCommandHasEndedIsNamedForWhatIsLeft() {
    FakeProcesses.Fake leader = shell.job("git log");
    shell.child("less").group = leader.pid;
    leader.end();
    assertThat(found().name()).isEqualTo("less");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sh build", "perl build", "sesh connect"})
  void multiplexerIsFoundBehindWhateverStartsIt(String starter) {
    FakeProcesses.Fake client = shell.job(starter).child("sh -c tmux").child("tmux attach");
    assertThat(found().pid()).isEqualTo(client.pid);
  }

  @Test
  void multiplexerIsFoundBesideWhatElseAStartUpFileRuns() {
    shell.child("ssh-add");
    FakeProcesses.Fake client = shell.child("tmux attach");
    assertThat(found().pid()).isEqualTo(client.pid);
  }

  @Test
  void titleOfWhatSudoRunsDoesNotBeatSudosOwnLine() {
    processes.programs.add("/bin/shasum");
    shell.job("sudo ./build shasum").closed().child("perl").titled("shasum").closed();
    assertThat(found().name()).isEqualTo("build");
  }

  @Test
  void backgroundJobIsNamedForItself() {
    FakeProcesses.Fake hook = shell.job("sh build").child("curl").orphaned();
    shell.job("vim");
    assertThat(foreground.around(hook.pid).name()).isEqualTo("build");
  }

  private Foreground.Command found() {
    return foreground.ofSession(shell.pid);
  }
}
