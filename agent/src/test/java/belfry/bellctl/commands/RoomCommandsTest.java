package belfry.bellctl.commands;

import static belfry.bellctl.BellctlRun.bellctl;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.speaker.link.Discovery;
import belfry.bellctl.BellctlRun;
import belfry.bellctl.FakeDaemon;
import belfry.bellctl.WithFakeDaemons;
import belfry.common.paths.Address;
import belfry.v1.AgentInfo;
import belfry.v1.AgentList;
import belfry.v1.ControlGrpc;
import belfry.v1.Invitation;
import belfry.v1.InvitationList;
import belfry.v1.ListAgentsRequest;
import belfry.v1.RenameRequest;
import belfry.v1.RevokeRequest;
import belfry.v1.SoundList;
import com.google.gson.JsonParser;
import java.time.LocalDateTime;
import java.time.ZoneId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoomCommandsTest extends WithFakeDaemons {
  private static final String KEY = "0123456789abcdef".repeat(4);

  @Test
  void connectedAgentIsListedWithItsSettings() {
    listing(soundd(), connected());

    assertThat(bellctl("agents").lines())
        .containsExactly(
            "pc2                      0123456789abcdef connected :0 :1, 12 bells in the last hour, muted for 10m, volume 40, 10.0.0.2, version 2.0.0");
  }

  @Test
  void agentAsJsonKeepsItsKeys() {
    listing(soundd(), connected());

    assertThat(bellctl("agents", "--json").objects())
        .containsExactly(
            JsonParser.parseString(
                    """
                {"name": "pc2", "paired": true, "fingerprint": "%s", "connected": true,
                 "displays": [":0", ":1"], "address": "10.0.0.2", "version": "2.0.0",
                 "last_seen": "1970-01-01T00:00:01Z", "volume": 40, "muted": true,
                 "mute_seconds_left": 600, "bells_last_hour": 12}
                """
                        .formatted(KEY))
                .getAsJsonObject());
  }

  @Test
  void absentAgentIsListedWithWhenItWasLastSeen() {
    long seen =
        LocalDateTime.parse("2026-03-04T12:00:05")
            .atZone(ZoneId.systemDefault())
            .toInstant()
            .toEpochMilli();
    listing(
        soundd(),
        AgentInfo.newBuilder().setName("pc2").setFingerprint(KEY).setLastSeenUnixMillis(seen));

    assertThat(bellctl("agents").out())
        .endsWith(
            " not connected, last seen 2026-03-04 12:00:05, 0 bells in the last hour, volume 100\n");
  }

  @Test
  void unpairedAgentWithNoDisplayIsListedWithoutAKey() {
    listing(soundd(), AgentInfo.newBuilder().setName("unpaired:tower").addDisplays(""));

    assertThat(bellctl("agents").lines())
        .containsExactly(
            "unpaired:tower           -                connected, 0 bells in the last hour, volume 100");
  }

  @Test
  void emptyRoomPrintsNothing() {
    soundd();

    assertThat(bellctl("agents")).isEqualTo(new BellctlRun(0, "", ""));
  }

  @Test
  void sounddIsAskedBeforeAnAgent() {
    listing(agent(), AgentInfo.newBuilder().setName("kiosk"));
    assertThat(bellctl("agents").out()).startsWith("kiosk ");

    listing(soundd(), connected());
    assertThat(bellctl("agents").out()).startsWith("pc2 ");
  }

  @Test
  void invitationsAreListedByTheirIds() {
    soundd()
        .answers(
            ControlGrpc.getListInvitationsMethod(),
            InvitationList.newBuilder()
                .addInvitations(
                    Invitation.newBuilder().setId("a1").setFleet(true).setValidSeconds(172_800))
                .addInvitations(Invitation.newBuilder().setId("b2").setValidSeconds(90)));

    assertThat(bellctl("invitations").lines())
        .containsExactly("a1  token, valid for 2d", "b2  code, valid for 1m30s");
    assertThat(bellctl("invitations", "--json").lines())
        .startsWith("{\"id\":\"a1\",\"kind\":\"token\",\"valid_seconds\":172800}");
  }

  @ParameterizedTest
  @CsvSource({"rename pc2-2 PC2, false", "rename --replace pc2-2 PC2, true"})
  void renameGivesTheNameThatTheDaemonChose(String line, boolean replace) {
    FakeDaemon soundd =
        soundd().answers(ControlGrpc.getRenameMethod(), AgentInfo.newBuilder().setName("pc2"));

    assertThat(bellctl(line.split(" ")).lines()).containsExactly("pc2-2 is now pc2");
    assertThat(soundd.received(RenameRequest.class))
        .containsExactly(
            RenameRequest.newBuilder()
                .setName("pc2-2")
                .setNewName("PC2")
                .setReplace(replace)
                .build());
  }

  @Test
  void renameSaysWhoseSoundsNowPlay() {
    SoundList.Builder sounds = SoundList.newBuilder();
    sounds.addAssignmentsBuilder().setName("vim").setSound("common.wav");
    sounds.addAssignmentsBuilder().setAgent("pc2").setName("make").setSound("old.wav");
    sounds.addAssignmentsBuilder().setAgent("pc2-2").setName("make").setSound("new.wav");
    sounds.addSoundsBuilder().setName("pc2/vim.au");
    sounds.addSoundsBuilder().setName("pc20/vim.au");
    soundd()
        .answers(ControlGrpc.getRenameMethod(), AgentInfo.newBuilder().setName("pc2"))
        .answers(ControlGrpc.getListSoundsMethod(), sounds);

    assertThat(bellctl("rename", "--replace", "pc2-2", "pc2").lines())
        .containsExactly(
            "pc2-2 is now pc2",
            "it plays the sounds that are assigned to pc2: old.wav for make, pc2/vim.au",
            "the sounds of pc2-2 no longer play: new.wav for make",
            "to use one, run bellctl assign --agent pc2 NAME SOUND");
  }

  @Test
  void refusedRenameFailsInTheDaemonsWords() {
    soundd().refuses(ControlGrpc.getRenameMethod(), "another agent is named pc2");

    assertThat(bellctl("rename", "pc2-2", "pc2"))
        .isEqualTo(new BellctlRun(1, "", "bellctl: another agent is named pc2\n"));
  }

  @Test
  void revokeNamesItsOneTarget() {
    FakeDaemon soundd = soundd();

    assertThat(bellctl("revoke", "kiosk")).isEqualTo(new BellctlRun(0, "", ""));
    bellctl("revoke", "--invitation", "a1");
    bellctl("revoke", "--invitations");

    assertThat(soundd.received(RevokeRequest.class))
        .containsExactly(
            RevokeRequest.newBuilder().setName("kiosk").build(),
            RevokeRequest.newBuilder().setInvitation("a1").build(),
            RevokeRequest.newBuilder().setInvitations(true).build());
  }

  @ParameterizedTest
  @ValueSource(strings = {"revoke", "revoke kiosk --invitations", "revoke kiosk --invitation a1"})
  void revokeWithoutExactlyOneTargetRevokesNothing(String line) {
    FakeDaemon soundd = soundd();

    assertThat(bellctl(line.split(" ")).status()).isEqualTo(2);
    assertThat(soundd.received(RevokeRequest.class)).isEmpty();
  }

  @Test
  void refusedRevokeFailsInTheDaemonsWords() {
    soundd().refuses(ControlGrpc.getRevokeMethod(), "no code or token has that id");

    assertThat(bellctl("revoke", "--invitation", "a1"))
        .isEqualTo(new BellctlRun(1, "", "bellctl: no code or token has that id\n"));
  }

  @Test
  void revokeReachesAnEmbeddedDaemonIfNoSounddRuns() {
    FakeDaemon agent = agent();

    bellctl("revoke", "kiosk");

    assertThat(agent.received(RevokeRequest.class)).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"revoke pc2", "rename pc2 pc3", "mute --agent pc2", "volume --agent pc2 5"})
  void secondSounddIsMadeToRereadAChangedRoom(String line) {
    soundd();
    FakeDaemon second = secondSoundd();

    bellctl(line.split(" "));

    assertThat(second.received(Object.class))
        .containsExactly(ListAgentsRequest.getDefaultInstance());
  }

  @ParameterizedTest
  @CsvSource({"true, claims a paired key", "false, not paired"})
  void discoveredDaemonOnlyClaimsItsKey(boolean known, String words) {
    Discovery.Found found =
        new Discovery.Found(
            "Belfry on tower", "tower.local", new Address.Tcp("10.0.0.1", 16007), KEY);

    assertThat(BellctlRun.words(RoomReports.found(found, known)))
        .matches("Belfry on tower +10.0.0.1:16007 +0123456789abcdef " + words + "\n");
  }

  private static AgentInfo.Builder connected() {
    return AgentInfo.newBuilder()
        .setName("pc2")
        .setFingerprint(KEY)
        .addDisplays(":0")
        .addDisplays(":1")
        .setAddress("10.0.0.2")
        .setVersion("2.0.0")
        .setLastSeenUnixMillis(1000)
        .setVolume(40)
        .setMuted(true)
        .setMuteSecondsLeft(600)
        .setBellsLastHour(12);
  }

  private static void listing(FakeDaemon daemon, AgentInfo.Builder agent) {
    daemon.answers(ControlGrpc.getListAgentsMethod(), AgentList.newBuilder().addAgents(agent));
  }
}
