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

/** Invites agents to pair, and revokes them, at the owner's request. */
public final class Pairings {
  private static final long CODE_SECONDS = 600;
  private static final long TOKEN_SECONDS = 30 * 86_400;

  /**
   * A listener that speaks TLS: the address to give agents, and the key that they will see there.
   */
  private record TlsListener(String address, String fingerprint, BooleanSupplier announced) {}

  private final PairedAgents pairedAgents;
  private final RingService ring;
  private final TrustLog log;

  /** Volatile because it is set as the daemon starts, and requests read it from a pool. */
  private volatile @Nullable TlsListener listener;

  public Pairings(PairedAgents pairedAgents, RingService ring, TrustLog log) {
    this.pairedAgents = pairedAgents;
    this.ring = ring;
    this.log = log;
  }

  /** Says that a TLS listener has opened. Invitations give the address of the first one. */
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
    long usualSeconds = request.getFleet() ? TOKEN_SECONDS : CODE_SECONDS;
    long seconds = request.getValidSeconds() > 0 ? request.getValidSeconds() : usualSeconds;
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
    log.note(TrustLog.Event.REVOKED, describe(request));
  }

  private static String describe(RevokeRequest request) {
    if (request.getInvitations()) {
      return "every code and token";
    }
    return request.hasInvitation() ? "invitation " + request.getInvitation() : request.getName();
  }
}
