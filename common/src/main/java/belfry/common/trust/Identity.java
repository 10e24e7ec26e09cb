package belfry.common.trust;

import belfry.common.Failure;
import belfry.common.paths.UserPaths;
import belfry.common.rpc.transport.Tls;
import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.List;
import java.util.function.Predicate;

/** This user's key as an agent or as a daemon, made on first use, and TLS that presents it. */
public final class Identity {
  private final PrivateKey key;
  private final X509Certificate certificate;

  public static Identity ofDaemon() {
    return new Identity(UserPaths.state().resolve("daemon.key"));
  }

  public Identity(Path path) {
    StateFile file = new StateFile(path, "key", 2);
    List<List<String>> stored = file.read();
    // A file with no key is not given a new one, which would lock out everyone who knows the old
    // one. It is read twice because another process may have only just made it.
    if (stored.isEmpty() && Files.exists(path) && file.read().isEmpty()) {
      throw damaged(path);
    }
    if (stored.isEmpty()) {
      stored =
          file.update(
              records -> {
                if (records.isEmpty()) {
                  records.add(SelfSigned.generate());
                }
              });
    }
    try {
      Base64.Decoder base64 = Base64.getDecoder();
      key =
          KeyFactory.getInstance("EC")
              .generatePrivate(new PKCS8EncodedKeySpec(base64.decode(stored.get(0).get(0))));
      certificate =
          (X509Certificate)
              CertificateFactory.getInstance("X.509")
                  .generateCertificate(
                      new ByteArrayInputStream(base64.decode(stored.get(0).get(1))));
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw damaged(path);
    }
  }

  public PrivateKey key() {
    return key;
  }

  public X509Certificate certificate() {
    return certificate;
  }

  public String fingerprint() {
    return Fingerprint.of(certificate);
  }

  /**
   * Lets any key through the handshake, since an agent must connect in order to pair. The daemon
   * checks the key at each call instead.
   */
  public Tls serverTls() {
    return Tls.server(key, certificate, new PinnedTrust(fingerprint -> true));
  }

  /** Talks only to a daemon whose fingerprint passes the test. */
  public Tls clientTls(Predicate<String> isTheDaemon) {
    return Tls.client(key, certificate, new PinnedTrust(isTheDaemon));
  }

  private static Failure damaged(Path path) {
    return new Failure(
        path + ":2: the key is damaged; restore the file, or remove it and pair again");
  }
}
