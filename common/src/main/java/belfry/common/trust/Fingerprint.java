package belfry.common.trust;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.cert.Certificate;
import java.util.HexFormat;

/** SHA-256, in hexadecimal. */
public final class Fingerprint {
  private Fingerprint() {}

  /** Of the public key alone, which is all that identifies a machine. */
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
