package belfry.bellctl.commands;

import static belfry.bellctl.BellctlRun.bellctl;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.bellctl.BellctlRun;
import belfry.bellctl.FakeDaemon;
import belfry.bellctl.WithFakeDaemons;
import belfry.v1.AssignRequest;
import belfry.v1.AssignedSound;
import belfry.v1.Assignment;
import belfry.v1.BellEvent;
import belfry.v1.ControlGrpc;
import belfry.v1.ListSoundsRequest;
import belfry.v1.SoundInfo;
import belfry.v1.SoundList;
import belfry.v1.UnassignRequest;
import belfry.v1.Unassignment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SoundCommandsTest extends WithFakeDaemons {
  @Test
  void soundsAreListedWithWhoUsesThem() {
    soundd()
        .answers(
            ControlGrpc.getListSoundsMethod(),
            SoundList.newBuilder()
                .addSounds(
                    SoundInfo.newBuilder()
                        .setName("vim.au")
                        .setPath("/sounds/vim.au")
                        .setSource("directory")
                        .addUsedBy("vim")
                        .addUsedBy("rules.cf:2"))
                .addSounds(SoundInfo.newBuilder().setName("bell").setSource("built-in")));

    assertThat(bellctl("sounds").lines())
        .containsExactly(
            "vim.au                           directory  vim, rules.cf:2",
            "bell                             built-in");
    assertThat(bellctl("sounds", "--json").lines())
        .startsWith(
            "{\"name\":\"vim.au\",\"path\":\"/sounds/vim.au\",\"source\":\"directory\",\"used_by\":[\"vim\",\"rules.cf:2\"]}");
  }

  @Test
  void soundsPassesOverAnAgentThatHasNone() {
    FakeDaemon soundd = soundd();
    agentWithServer(soundd.socket());

    bellctl("sounds");

    assertThat(soundd.received(ListSoundsRequest.class)).hasSize(1);
  }

  @Test
  void assignSaysWhatBecameOfEachFile() {
    agent()
        .answers(
            ControlGrpc.getAssignMethod(),
            Assignment.newBuilder()
                .setName("vim")
                .setPath("/sounds/vim.oga")
                .addBackups("/sounds/vim.au.~1~"));

    assertThat(bellctl("assign", "vim", "complete").lines())
        .containsExactly(
            "kept the old one as /sounds/vim.au.~1~", "wrote /sounds/vim.oga; played ding.wav");
    assertThat(bellctl("assign", "--json", "vim", "complete").lines())
        .containsExactly(
            "{\"fate\":\"played\",\"sound\":\"ding.wav\",\"path\":\"/sounds/vim.oga\",\"backups\":[\"/sounds/vim.au.~1~\"],\"name\":\"vim\",\"note\":\"\"}");
  }

  @Test
  void assignmentsAreListedAsWhatPlaysForWhat() {
    soundd()
        .answers(
            ControlGrpc.getListSoundsMethod(),
            SoundList.newBuilder()
                .addAssignments(
                    AssignedSound.newBuilder()
                        .setName("make")
                        .setAgent("pc1")
                        .setSound("bell")
                        .setSource("theme")));

    assertThat(bellctl("sounds").lines())
        .endsWith("Assigned:", "make on pc1                      plays bell (theme)");
  }

  @Test
  void unassignSaysWhatCameBack() {
    FakeDaemon soundd =
        soundd()
            .answers(
                ControlGrpc.getUnassignMethod(),
                Unassignment.newBuilder().setName("vim").addRestored("/sounds/pc1/vim.au"));

    assertThat(bellctl("unassign", "--agent", "pc1", "vim").lines())
        .containsExactly("unassigned vim on pc1", "brought back /sounds/pc1/vim.au");
    assertThat(soundd.received(UnassignRequest.class))
        .containsExactly(UnassignRequest.newBuilder().setName("vim").setAgent("pc1").build());
  }

  @Test
  void assignPlaysASampleOfTheNameAsItWasTaken() {
    FakeDaemon agent =
        agent().answers(ControlGrpc.getAssignMethod(), Assignment.newBuilder().setName("vim.done"));

    bellctl("assign", "vim done", "complete");

    assertThat(agent.received(BellEvent.class))
        .singleElement()
        .returns(true, BellEvent::getSample)
        .returns("vim.done", BellEvent::getSound);
  }

  @ParameterizedTest
  @CsvSource({"complete, complete", "~/mine.wav, HOME/mine.wav", "~/missing.wav, HOME/missing.wav"})
  void fileIsSentByItsAbsolutePath(String typed, String sent) {
    FakeDaemon agent = agent();
    home.write("mine.wav", "");

    bellctl("assign", "vim", typed);

    assertThat(agent.received(AssignRequest.class))
        .map(AssignRequest::getSound)
        .containsExactly(sent.replace("HOME", home.path().toString()));
  }

  @ParameterizedTest
  @CsvSource({"pc2, pc2", "unpaired:tower, tower"})
  void oneAgentsSoundIsPlayedAsFromItsHost(String name, String host) {
    agent();
    FakeDaemon soundd = soundd();

    bellctl("assign", "--agent", name, "vim", "complete");

    assertThat(soundd.received(AssignRequest.class))
        .containsExactly(
            AssignRequest.newBuilder().setAgent(name).setName("vim").setSound("complete").build());
    assertThat(soundd.received(BellEvent.class))
        .map(BellEvent::getClientHost)
        .containsExactly(host);
  }

  @Test
  void refusedAssignPlaysNothing() {
    FakeDaemon agent = agent().refuses(ControlGrpc.getAssignMethod(), "no sound is named x");

    assertThat(bellctl("assign", "vim", "x"))
        .isEqualTo(new BellctlRun(1, "", "bellctl: no sound is named x\n"));
    assertThat(agent.received(BellEvent.class)).isEmpty();
  }
}
