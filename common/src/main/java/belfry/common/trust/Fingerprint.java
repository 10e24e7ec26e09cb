package belfry.common.trust;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.cert.Certificate;
import java.util.HexFormat;

/** The SHA-256 hash of a key or a secret, in hexadecimal. */
public final class Fingerprint {
  private Fingerprint() {}

  /** Hashes only the certificate's public key, since nothing else in it identifies a machine. */
  public static String of(Certificate certificate) {
    return of(certificate.getPublicKey().getEncoded());
  }

  public static String of(byte[] bytes) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }
}
