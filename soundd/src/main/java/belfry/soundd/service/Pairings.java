package belfry.soundd.service;

import belfry.common.Address;
import belfry.common.Failure;
import belfry.common.posix.Posix;
import belfry.soundd.ring.Caller;
import belfry.v1.AgentInfo;
import belfry.v1.AgentList;
import belfry.v1.Invitation;
import belfry.v1.InviteRequest;
import belfry.v1.RevokeRequest;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The owner's side of trust: inviting, listing and revoking agents. */
public final class Pairings {
  private static final long CODE_SECONDS = 600;
  private static final long TOKEN_SECONDS = 30 * 86_400;

  /** A listener that speaks TLS: the ADDR to give agents, and the key that they will see there. */
  private record Door(String address, String fingerprint) {}

  private final Roster roster;
  private final RingService ring;
  private volatile @Nullable Door door;

  public Pairings(Roster roster, RingService ring) {
    this.roster = roster;
    this.ring = ring;
  }

  /** Invitations name the first TLS listener. */
  public void offerAt(Address.Tcp address, boolean anyInterface, String fingerprint) {
    if (door == null) {
      String name =
          new Address.Tcp(anyInterface ? Posix.hostName() : address.host(), address.port())
              .toString();
      door = new Door(name.replaceFirst(":" + Address.DEFAULT_PORT + "$", ""), fingerprint);
    }
  }

  Invitation invite(InviteRequest request) {
    Door open = door;
    if (open == null) {
      throw new Failure(
          "this daemon takes no bells from the network, so there is nothing to pair with; run soundd --listen 0.0.0.0");
    }
    long seconds =
        request.getValidSeconds() > 0
            ? request.getValidSeconds()
            : request.getFleet() ? TOKEN_SECONDS : CODE_SECONDS;
    return Invitation.newBuilder()
        .setCode(roster.invite(open.fingerprint(), request.getFleet(), seconds).text())
        .setValidSeconds(seconds)
        .setAddress(open.address())
        .build();
  }

  AgentList revoke(RevokeRequest request) {
    if (request.getInvitations()) {
      roster.revokeInvitations();
    } else {
      roster.revoke(request.getName());
    }
    return list();
  }

  AgentList list() {
    roster.reload();
    ring.evictRevoked();
    Map<String, AgentInfo.Builder> byName = new TreeMap<>();
    roster
        .namesByKey()
        .forEach(
            (key, name) ->
                byName.put(name, AgentInfo.newBuilder().setName(name).setFingerprint(key)));
    for (AgentStream stream : ring.streams.all()) {
      Caller caller = stream.caller();
      if (caller != null) {
        byName
            .computeIfAbsent(caller.name(), name -> AgentInfo.newBuilder().setName(name))
            .addDisplays(caller.display());
      }
    }
    AgentList.Builder list = AgentList.newBuilder();
    byName.values().forEach(list::addAgents);
    return list.build();
  }
}
