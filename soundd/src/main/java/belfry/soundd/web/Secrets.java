package belfry.soundd.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import belfry.common.Text;
import belfry.common.trust.StateFile;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The secret of each link at one moment. They are stored, so that a link outlasts a restart. */
final class Secrets {
  /** Admits nobody. */
  static final Secrets NONE = new Secrets(Map.of());

  private static final int BYTES = 20;

  private final Map<Access, String> byAccess;

  private Secrets(Map<Access, String> byAccess) {
    this.byAccess = Map.copyOf(byAccess);
  }

  /** Reads the file, after making a new secret for each link that has none or is to be replaced. */
  static Secrets load(Path path, Set<Access> replaced) {
    StateFile file = new StateFile(path, "web", 2);
    Map<Access, String> found = parse(file.read());
    if (!replaced.isEmpty() || found.size() < Access.values().length) {
      found = parse(file.update(records -> renew(records, replaced)));
    }
    return new Secrets(found);
  }

  String of(Access access) {
    return requireNonNull(byAccess.get(access));
  }

  /**
   * What that secret allows. The comparison takes the same time however much of the secret is
   * right.
   */
  Optional<Access> check(String secret) {
    return Stream.of(Access.values())
        .filter(byAccess::containsKey)
        .filter(access -> MessageDigest.isEqual(secret.getBytes(UTF_8), of(access).getBytes(UTF_8)))
        .findFirst();
  }

  private static void renew(List<List<String>> records, Set<Access> replaced) {
    Map<Access, String> stored = parse(records);
    for (Access access : Access.values()) {
      if (replaced.contains(access) || !stored.containsKey(access)) {
        byte[] secret = new byte[BYTES];
        new SecureRandom().nextBytes(secret);
        records.removeIf(record -> record.get(0).equals(Text.label(access)));
        records.add(List.of(Text.label(access), HexFormat.of().formatHex(secret)));
      }
    }
  }

  private static Map<Access, String> parse(List<List<String>> records) {
    Map<Access, String> stored = new EnumMap<>(Access.class);
    for (Access access : Access.values()) {
      records.stream()
          .filter(record -> record.get(0).equals(Text.label(access)))
          .forEach(record -> stored.put(access, record.get(1)));
    }
    return stored;
  }
}
