package belfry.bellctl.commands;

import static belfry.bellctl.BellctlRun.bellctl;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.speaker.link.Keyring;
import belfry.bellctl.BellctlRun;
import belfry.bellctl.FakeDaemon;
import belfry.bellctl.WithFakeDaemons;
import belfry.common.paths.Address;
import belfry.common.trust.PairingCode;
import belfry.v1.ControlGrpc;
import belfry.v1.Invitation;
import belfry.v1.InviteRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PairCommandTest extends WithFakeDaemons {
  private final Invitation.Builder invitation =
      Invitation.newBuilder()
          .setId("a1")
          .setCode("abcd-efgh")
          .setAddress("tower:16007")
          .setValidSeconds(600);

  @Test
  void codeComesWithTheCommandToRun() {
    FakeDaemon soundd = invitingSoundd();

    assertThat(bellctl("pair").lines())
        .containsExactly(
            "On the other machine, within 10m, run:", "  bellctl pair tower:16007 abcd-efgh");
    assertThat(soundd.received(InviteRequest.class))
        .containsExactly(InviteRequest.getDefaultInstance());
  }

  @Test
  void codeAsJsonKeepsItsKeys() {
    invitingSoundd();

    assertThat(bellctl("pair", "--json").lines())
        .containsExactly(
            "{\"address\":\"tower:16007\",\"id\":\"a1\",\"valid_seconds\":600,\"code\":\"abcd-efgh\"}");
  }

  @Test
  void announcedDaemonIsFoundByAuto() {
    invitation.setAnnounced(true);
    invitingSoundd();

    assertThat(bellctl("pair").lines())
        .startsWith("A machine without Avahi needs tower:16007, or its address, in place of auto.")
        .endsWith("  bellctl pair auto abcd-efgh");
  }

  @Test
  void tokenIsWrittenToAPrivateFile() throws IOException {
    FakeDaemon soundd = invitingSoundd();

    bellctl("pair", "--token", token().toString(), "--valid", "2d");

    assertThat(Files.readString(token())).isEqualTo("abcd-efgh\n");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(token())))
        .isEqualTo("rw-------");
    assertThat(soundd.received(InviteRequest.class))
        .containsExactly(
            InviteRequest.newBuilder().setFleet(true).setValidSeconds(172_800).build());
  }

  @Test
  void tokenComesWithTheCommandsThatUseIt() {
    invitingSoundd();

    assertThat(bellctl("pair", "--token", token().toString()).lines())
        .containsExactly(
            "Copy " + token() + " to each machine and, within 10m, run there, for all its users:",
            "  sudo bellctl pair --system tower:16007 --token " + token(),
            "or for one agent:",
            "  xbelld -server tower:16007 -token " + token());
  }

  @Test
  void tokenAsJsonHasItsIdButNotItsSecret() {
    invitingSoundd();

    assertThat(bellctl("pair", "--json", "--token", token().toString()).lines())
        .containsExactly(
            "{\"address\":\"tower:16007\",\"id\":\"a1\",\"valid_seconds\":600,\"token_file\":\""
                + token()
                + "\"}");
  }

  @Test
  void existingFileIsNotOverwritten() {
    FakeDaemon soundd = invitingSoundd();
    Path file = home.write("notes", "mine");

    assertThat(bellctl("pair", "--token", file.toString()).err()).contains(file + " exists");
    assertThat(file).hasContent("mine");
    assertThat(soundd.received(InviteRequest.class)).isEmpty();
  }

  @Test
  void noTokenIsMadeThatCannotBeSaved() {
    FakeDaemon soundd = invitingSoundd();
    Path underAFile = home.write("notes", "mine").resolve("token");

    assertThat(bellctl("pair", "--token", underAFile.toString()).status()).isEqualTo(1);
    assertThat(soundd.received(InviteRequest.class)).isEmpty();
  }

  @Test
  void refusedTokenLeavesNoFile() {
    soundd().refuses(ControlGrpc.getInviteMethod(), "it listens on no network");

    assertThat(bellctl("pair", "--token", token().toString()))
        .isEqualTo(new BellctlRun(1, "", "bellctl: it listens on no network\n"));
    assertThat(token()).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({
    "pair --system, expected pair [ADDR] CODE",
    "pair one two --token file, expected pair [ADDR] CODE",
    "pair nonsense, expected the code or token"
  })
  void badWordsAreAUsageError(String line, String words) {
    BellctlRun run = bellctl(line.split(" "));

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(words);
  }

  @ParameterizedTest
  @ValueSource(strings = {"pair ADDR CODE", "--server ADDR pair CODE"})
  void failureNamesTheAddressThatWasGiven(String line) {
    String address = "unix:" + home.path().resolve("ring");
    String code = PairingCode.generate("ab".repeat(32), false).text();

    assertThat(bellctl(line.replace("CODE", code).replace("ADDR", address).split(" ")).err())
        .isEqualTo("bellctl: cannot pair with " + address + ": a Unix socket needs no pairing\n");
  }

  @ParameterizedTest
  @CsvSource({
    "false, 'Paired as pc2-2. Now run: xbelld -server auto'",
    "true, Paired as pc2-2. Every login on this machine will ring tower:16007."
  })
  void pairedAgentIsToldWhatComesNext(boolean wholeMachine, String words) {
    Keyring.Paired paired = new Keyring.Paired(Address.parse("tower"), "pc2-2");

    assertThat(BellctlRun.words(RoomReports.paired(paired, Address.AUTO, wholeMachine)))
        .isEqualTo(words + "\n");
  }

  private FakeDaemon invitingSoundd() {
    return soundd().answers(ControlGrpc.getInviteMethod(), invitation);
  }

  private Path token() {
    return home.path().resolve("fleet.token");
  }
}
