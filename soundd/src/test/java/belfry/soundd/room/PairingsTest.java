package belfry.soundd.room;

import static belfry.soundd.room.LocalRoom.pair;
import static belfry.soundd.room.LocalRoom.ringOnce;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import belfry.common.paths.Address;
import belfry.common.trust.PairingCode;
import belfry.v1.AgentInfo;
import belfry.v1.BellEvent;
import belfry.v1.Fate;
import belfry.v1.HistoryEntry;
import belfry.v1.Invitation;
import belfry.v1.InviteRequest;
import belfry.v1.ListInvitationsRequest;
import belfry.v1.RevokeRequest;
import io.grpc.ManagedChannel;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PairingsTest {
  @TempDir Path state;
  private LocalRoom local;

  @BeforeEach
  void open() {
    local = LocalRoom.listening(state);
  }

  @AfterEach
  void close() {
    local.close();
  }

  @Test
  void daemonWithNoTlsListenerInvitesNobody(@TempDir Path other) {
    try (LocalRoom offline = new LocalRoom(other)) {
      assertThatThrownBy(() -> offline.invite(false)).hasMessageContaining("--listen 0.0.0.0");
    }
  }

  @Test
  void invitationLeadsToTheFirstListener() {
    local.pairings.offerAt(new Address.Tcp("second", 1), false, "cd".repeat(32), () -> false);
    Invitation invitation = local.invite(false);
    assertThat(invitation.getAddress()).isEqualTo("tower");
    assertThat(PairingCode.parse(invitation.getCode()).isFrom(LocalRoom.DAEMON_KEY)).isTrue();
  }

  @Test
  void codeLastsTenMinutes() {
    assertThat(local.invite(false).getValidSeconds()).isEqualTo(600);
  }

  @Test
  void tokenLastsThirtyDays() {
    assertThat(local.invite(true).getValidSeconds()).isEqualTo(30 * 86_400);
  }

  @Test
  void tokenExpiresWhenTheOwnerSaid() {
    Invitation token =
        local
            .control()
            .invite(InviteRequest.newBuilder().setFleet(true).setValidSeconds(60).build());
    local.skip(62_000);
    assertRefused(token);
  }

  @Test
  void codeWorksOnce() {
    Invitation code = local.invite(false);
    pair(local.machine("first"), code, "alice");
    assertRefused(code);
  }

  @Test
  void nameCannotBeTaken() {
    local.paired("alice");
    ManagedChannel rival = local.machine("rival");
    assertThat(pair(rival, local.invite(false), "alice")).isEqualTo("alice-2");
    ringOnce(rival, "App");
    assertThat(local.history(""))
        .map(HistoryEntry::getAgent, entry -> entry.getBell().getAgentHost())
        .containsExactly(tuple("alice-2", "alice-2"));
  }

  @Test
  void invitationsAreListedByTheirIds() {
    List<String> ids = List.of(local.invite(true).getId(), local.invite(false).getId());
    assertThat(
            local
                .control()
                .listInvitations(ListInvitationsRequest.getDefaultInstance())
                .getInvitationsList())
        .map(Invitation::getId, Invitation::getFleet)
        .containsExactly(tuple(ids.get(0), true), tuple(ids.get(1), false));
  }

  @Test
  void withdrawingOneTokenLeavesAnother() {
    Invitation lost = local.invite(true);
    Invitation kept = local.invite(true);
    withdraw(lost);
    assertRefused(lost);
    assertThat(pair(local.machine("pc"), kept, "pc")).isEqualTo("pc");
  }

  @Test
  void tokenCannotBeWithdrawnTwice() {
    Invitation lost = local.invite(true);
    withdraw(lost);
    assertThatThrownBy(() -> withdraw(lost)).hasMessageContaining("no code or token");
  }

  @Test
  void withdrawingEveryTokenLeavesTheMachinesThatEnrolled() {
    Invitation token = local.invite(true);
    pair(local.machine("one"), token, "one");
    pair(local.machine("two"), token, "two");
    local.control().revoke(RevokeRequest.newBuilder().setInvitations(true).build());
    assertRefused(token);
    assertThat(local.agents()).map(AgentInfo::getName).containsExactly("one", "two");
  }

  @Test
  void revokingEndsOnlyThatAgentsStream() throws InterruptedException {
    OpenStream revoked = new OpenStream(local.paired("kiosk"), "");
    OpenStream other = new OpenStream(local.paired("desk"), "");
    local.control().revoke(RevokeRequest.newBuilder().setName("kiosk").build());
    assertThat(revoked.awaitEnd().getDescription()).contains("was revoked");
    assertThat(other.ringAndWait(BellEvent.newBuilder())).isEqualTo(Fate.FATE_PLAYED);
  }

  private void withdraw(Invitation invitation) {
    local.control().revoke(RevokeRequest.newBuilder().setInvitation(invitation.getId()).build());
  }

  private void assertRefused(Invitation invitation) {
    assertThatThrownBy(() -> pair(local.machine("late"), invitation, "late"))
        .hasMessageContaining("wrong, used or expired");
  }
}
