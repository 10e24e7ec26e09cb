package belfry.soundd.room;

import belfry.common.Failure;
import belfry.common.paths.Address;
import belfry.common.posix.Posix;
import belfry.common.trust.Fingerprint;
import belfry.common.trust.PairingCode;
import belfry.v1.Invitation;
import belfry.v1.InvitationList;
import belfry.v1.InviteRequest;
import belfry.v1.RevokeRequest;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The owner's side of trust: inviting and revoking agents. */
public final class Pairings {
  private static final long CODE_SECONDS = 600;
  private static final long TOKEN_SECONDS = 30 * 86_400;

  /** A listener that speaks TLS: the ADDR to give agents, and the key that they will see there. */
  private record TlsListener(String address, String fingerprint, BooleanSupplier announced) {}

  private final PairedAgents pairedAgents;
  private final RingService ring;
  private final TrustLog log;
  private volatile @Nullable TlsListener listener;

  public Pairings(PairedAgents pairedAgents, RingService ring, TrustLog log) {
    this.log = log;
    this.pairedAgents = pairedAgents;
    this.ring = ring;
  }

  /** Invitations name the first TLS listener. */
  public void offerAt(
      Address.Tcp address, boolean anyInterface, String fingerprint, BooleanSupplier announced) {
    if (listener == null) {
      String name =
          new Address.Tcp(anyInterface ? Posix.hostName() : address.host(), address.port())
              .toString();
      listener =
          new TlsListener(
              name.replaceFirst(":" + Address.DEFAULT_PORT + "$", ""), fingerprint, announced);
    }
  }

  Invitation invite(InviteRequest request) {
    TlsListener open = listener;
    if (open == null) {
      throw new Failure(
          "this daemon takes no bells from the network, so there is nothing to pair with; run soundd --listen 0.0.0.0, or put listen = 0.0.0.0 in its soundd.conf and restart it");
    }
    long seconds =
        request.getValidSeconds() > 0
            ? request.getValidSeconds()
            : request.getFleet() ? TOKEN_SECONDS : CODE_SECONDS;
    PairingCode code = pairedAgents.invite(open.fingerprint(), request.getFleet(), seconds);
    return Invitation.newBuilder()
        .setCode(code.text())
        .setId(PairedAgents.idOf(Fingerprint.of(code.secret().toByteArray())))
        .setFleet(request.getFleet())
        .setValidSeconds(seconds)
        .setAnnounced(open.announced().getAsBoolean())
        .setAddress(open.address())
        .build();
  }

  InvitationList invitations() {
    return pairedAgents.listInvitations();
  }

  void revoke(RevokeRequest request) {
    pairedAgents.revoke(request);
    ring.followPairings();
    log.note(
        TrustLog.Event.REVOKED,
        request.getInvitations()
            ? "every code and token"
            : request.hasInvitation()
                ? "invitation " + request.getInvitation()
                : request.getName());
  }
}
