package belfry.soundd.room;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import belfry.common.trust.Fingerprint;
import belfry.common.trust.PairingCode;
import belfry.v1.PairRequest;
import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PairedAgentsTest {
  private static final String DAEMON = "ab".repeat(32);

  @TempDir Path state;
  private long now = 1000;

  @Test
  void codeExpires() {
    PairedAgents pairedAgents = new PairedAgents(state, () -> now);
    PairingCode code = pairedAgents.invite(DAEMON, false, 600);
    now += 601;
    assertThatThrownBy(() -> pairedAgents.admit("key", request(code, "a")))
        .hasMessageContaining("expired");
  }

  @Test
  void tokenMayBeCopiedCarelessly() {
    PairingCode token = PairingCode.generate(DAEMON, true);
    assertThat(PairingCode.parse(" " + token.text().toUpperCase(Locale.ROOT) + "\r\n"))
        .isEqualTo(token);
  }

  @Test
  void wantedNameIsMadeSafe() {
    assertThat(enrol("one", "../Unpaired:x y\n")).isEqualTo("unpaired-x-y-");
    assertThat(enrol("two", "")).isEqualTo("agent");
  }

  @Test
  void nameThatIsTakenGetsANumber() {
    enrol("one", "agent");
    assertThat(enrol("two", "AGENT")).isEqualTo("agent-2");
  }

  @Test
  void keyThatPairsAgainKeepsItsName() {
    enrol("one", "agent");
    assertThat(enrol("one", "other")).isEqualTo("agent");
  }

  private String enrol(String key, String name) {
    PairedAgents pairedAgents = new PairedAgents(state, () -> now);
    return pairedAgents.admit(key, request(pairedAgents.invite(DAEMON, true, 600), name));
  }

  @Test
  void opensVersionOneFilesAsAnEditorMaySaveThem() throws IOException {
    Files.writeString(state.resolve("agents"), "\ufeffbelfry agents 1\r\n\r\nkey kiosk \r\n");
    Files.writeString(
        state.resolve("invitations"),
        "belfry invitations 1\n" + Fingerprint.of(new byte[1]) + " 2000 once\n");
    PairedAgents pairedAgents = new PairedAgents(state, () -> now);
    pairedAgents.admit(
        "new",
        PairRequest.newBuilder().setSecret(ByteString.copyFrom(new byte[1])).setName("b").build());
    assertThat(pairedAgents.namesByKey())
        .containsExactly(Map.entry("key", "kiosk"), Map.entry("new", "b"));
  }

  @Test
  void fileFromANewerVersionIsNeverOverwritten() throws IOException {
    Path file = Files.writeString(state.resolve("agents"), "belfry agents 2\nkey kiosk more\n");
    assertThatThrownBy(() -> new PairedAgents(state, () -> now).revoke("kiosk"))
        .hasMessageStartingWith(file + ":1:");
    assertThat(file).hasContent("belfry agents 2\nkey kiosk more\n");
  }

  private static PairRequest request(PairingCode code, String name) {
    return PairRequest.newBuilder().setSecret(code.secret()).setName(name).build();
  }

  @Test
  void codeOutlastsAFailedWrite() throws IOException {
    PairedAgents pairedAgents = new PairedAgents(state, () -> now);
    PairingCode code = pairedAgents.invite(DAEMON, false, 600);
    Path obstacle = Files.createDirectory(state.resolve("agents"));
    assertThatThrownBy(() -> pairedAgents.admit("key", request(code, "a")))
        .hasMessageContaining("agents");
    Files.delete(obstacle);
    assertThat(pairedAgents.admit("key", request(code, "a"))).isEqualTo("a");
  }

  @Test
  void nextWriteRemovesTheDraftOfAKilledOne() throws IOException {
    Path draft = Files.createFile(state.resolve(".belfry1.new"));
    enrol("key", "a");
    assertThat(draft).doesNotExist();
  }
}
