package belfry.soundd.room;

import static java.util.Objects.requireNonNull;

import belfry.common.Failure;
import belfry.common.trust.Fingerprint;
import belfry.common.trust.PairingCode;
import belfry.common.trust.StateFile;
import belfry.v1.AgentList;
import belfry.v1.InvitationList;
import belfry.v1.PairRequest;
import belfry.v1.RevokeRequest;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;

/**
 * The agents that this daemon admits, and the invitations that can add one.
 *
 * <p>Changes block on the disk, so they come from pools. The lock keeps the names in memory in step
 * with the file. The network thread never takes it, and only reads {@link #namesByKey}.
 */
public final class PairedAgents {
  static final int MAX_AGENTS = 50_000;
  private static final int MAX_INVITATIONS = 100;
  private static final int ID_LENGTH = 8;
  private static final String FLEET = "fleet";

  /** Each record is a fingerprint and a name. */
  private final StateFile agents;

  /**
   * Each record is the hash of a secret, the last second that it is valid, and "fleet" or "once".
   */
  private final StateFile invitations;

  private final LongSupplier epochSeconds;

  /** Replaced whole and volatile, so that the network thread can read it without the lock. */
  private volatile Map<String, String> namesByKey = Map.of();

  public PairedAgents(Path directory, LongSupplier epochSeconds) {
    agents = new StateFile(directory.resolve("agents"), "agents", 2);
    invitations = new StateFile(directory.resolve("invitations"), "invitations", 3);
    this.epochSeconds = epochSeconds;
  }

  synchronized void reload() {
    remember(agents.read());
  }

  /**
   * Each paired agent's name by its fingerprint, as of the last reload or change. It reads no file.
   */
  Map<String, String> namesByKey() {
    return namesByKey;
  }

  synchronized PairingCode invite(String daemonFingerprint, boolean fleet, long seconds) {
    PairingCode code = PairingCode.generate(daemonFingerprint, fleet);
    invitations.update(
        records -> {
          records.removeIf(this::hasExpired);
          if (records.size() >= MAX_INVITATIONS) {
            throw new Failure(
                MAX_INVITATIONS
                    + " invitations are open, which is the limit; run bellctl revoke --invitations");
          }
          records.add(
              List.of(
                  Fingerprint.of(code.secret().toByteArray()),
                  Long.toString(epochSeconds.getAsLong() + seconds),
                  fleet ? FLEET : "once"));
        });
    return code;
  }

  /**
   * Pairs a key that shows a valid secret. Returns the name that the key had already, or else the
   * wanted name, made safe and unique.
   */
  synchronized String admit(String fingerprint, PairRequest request) {
    String hash = Fingerprint.of(request.getSecret().toByteArray());
    if (validInvitation(invitations.read(), hash).get(2).equals(FLEET)) {
      enrol(fingerprint, request.getName());
    } else {
      // The code is used up only once the agent is stored.
      invitations.update(
          records -> {
            records.remove(validInvitation(records, hash));
            enrol(fingerprint, request.getName());
          });
    }
    return requireNonNull(namesByKey.get(fingerprint));
  }

  private List<String> validInvitation(List<List<String>> records, String hash) {
    return records.stream()
        .filter(record -> record.get(0).equals(hash) && !hasExpired(record))
        .findAny()
        .orElseThrow(
            () ->
                new Failure(
                    "the code is wrong, used or expired; run bellctl pair on the daemon's machine for a new one"));
  }

  private void enrol(String fingerprint, String wantedName) {
    remember(
        agents.update(
            records -> {
              remember(records);
              if (records.size() >= MAX_AGENTS) {
                throw new Failure("the daemon has its limit of " + MAX_AGENTS + " paired agents");
              }
              if (!namesByKey.containsKey(fingerprint)) {
                records.add(List.of(fingerprint, freeName(wantedName)));
              }
            }));
  }

  /** The file of agents, which another daemon of the same user may change. */
  Path file() {
    return agents.path();
  }

  public synchronized void revoke(String name) {
    remember(
        agents.update(
            records -> {
              if (!records.removeIf(record -> record.get(1).equalsIgnoreCase(name))) {
                throw new Failure("no paired agent is named \"" + name + "\"; see bellctl agents");
              }
            }));
  }

  /** If another agent has that name this fails, unless {@code replace} says to revoke the other. */
  synchronized void rename(String fingerprint, String wanted, boolean replace) {
    String name = wanted.toLowerCase(Locale.ROOT);
    if (!name.matches("[a-z0-9][a-z0-9._-]{0,62}")) {
      throw new Failure(
          "bad name \""
              + wanted
              + "\": expected up to 63 letters, digits, dots, dashes and underscores");
    }
    remember(
        agents.update(
            records -> {
              boolean taken =
                  records.removeIf(
                      record ->
                          record.get(1).equalsIgnoreCase(name)
                              && !record.get(0).equals(fingerprint));
              if (taken && !replace) {
                throw new Failure(
                    "another agent is named \""
                        + name
                        + "\"; if this is the same machine, give --replace");
              }
              records.replaceAll(
                  record ->
                      record.get(0).equals(fingerprint) ? List.of(fingerprint, name) : record);
            }));
  }

  public synchronized void revoke(RevokeRequest request) {
    if (request.getInvitations()) {
      invitations.update(List::clear);
    } else if (request.hasInvitation()) {
      invitations.update(
          records -> {
            if (!records.removeIf(
                record -> idOf(record.get(0)).equalsIgnoreCase(request.getInvitation()))) {
              throw new Failure(
                  "no code or token has the id \""
                      + request.getInvitation()
                      + "\"; see bellctl invitations");
            }
          });
    } else {
      revoke(request.getName());
    }
  }

  public InvitationList listInvitations() {
    InvitationList.Builder list = InvitationList.newBuilder();
    for (List<String> record : invitations.read()) {
      if (!hasExpired(record)) {
        list.addInvitationsBuilder()
            .setId(idOf(record.get(0)))
            .setValidSeconds(Math.max(0, Long.parseLong(record.get(1)) - epochSeconds.getAsLong()))
            .setFleet(record.get(2).equals(FLEET));
      }
    }
    return list.build();
  }

  /** An invitation's id is the start of its secret's hash, which tells nothing about the secret. */
  static String idOf(String hash) {
    return hash.substring(0, Math.min(hash.length(), ID_LENGTH));
  }

  /** Lists only names and keys. It is for an embedded daemon, to which no agent connects. */
  public AgentList list() {
    reload();
    AgentList.Builder list = AgentList.newBuilder();
    namesByKey.forEach((key, name) -> list.addAgentsBuilder().setName(name).setFingerprint(key));
    return list.build();
  }

  private String freeName(String wanted) {
    String safe =
        wanted
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^a-z0-9._-]", "-")
            .replaceFirst("^[^a-z0-9]+", "");
    String base = safe.isEmpty() ? "agent" : safe.substring(0, Math.min(safe.length(), 63));
    Set<String> taken = new HashSet<>(namesByKey.values());
    String name = base;
    for (int i = 2; taken.contains(name); i++) {
      name = base + "-" + i;
    }
    return name;
  }

  private boolean hasExpired(List<String> invitation) {
    return !invitation.get(1).matches("\\d{1,18}")
        || Long.parseLong(invitation.get(1)) < epochSeconds.getAsLong();
  }

  private void remember(List<List<String>> records) {
    Map<String, String> names = new LinkedHashMap<>();
    records.forEach(record -> names.put(record.get(0), record.get(1)));
    namesByKey = names;
  }
}
