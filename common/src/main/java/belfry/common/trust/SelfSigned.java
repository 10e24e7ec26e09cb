package belfry.common.trust;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.common.Failure;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.spec.ECGenParameterSpec;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;

/**
 * Makes a key, and the certificate that TLS needs to carry it. Only the key in the certificate
 * matters, so its few bytes are laid out here. A library for that would be larger than the agent.
 */
final class SelfSigned {
  // The tags of DER.
  private static final int INTEGER = 0x02;
  private static final int BIT_STRING = 0x03;
  private static final int UTC_TIME = 0x17;
  private static final int GENERALIZED_TIME = 0x18;
  private static final int SEQUENCE = 0x30;
  private static final int VERSION = 0xa0;

  private static final byte[] ECDSA_WITH_SHA256 =
      HexFormat.of().parseHex("300a06082a8648ce3d040302");

  private SelfSigned() {}

  /** The PKCS #8 key and the X.509 certificate, in Base64. */
  static List<String> generate() {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(new ECGenParameterSpec("secp256r1"));
      KeyPair keys = generator.generateKeyPair();
      byte[] name = new X500Principal("CN=belfry").getEncoded();
      // The end is RFC 5280's date for a certificate that does not expire.
      byte[] validity =
          der(
              SEQUENCE,
              der(UTC_TIME, "700101000000Z".getBytes(UTF_8)),
              der(GENERALIZED_TIME, "99991231235959Z".getBytes(UTF_8)));
      byte[] signed =
          der(
              SEQUENCE,
              der(VERSION, der(INTEGER, new byte[] {2})),
              // The serial number is random, because Firefox refuses a certificate that has the
              // same issuer and number as one that it has seen.
              der(
                  INTEGER,
                  new BigInteger(64, new SecureRandom()).add(BigInteger.ONE).toByteArray()),
              ECDSA_WITH_SHA256,
              name,
              validity,
              name,
              keys.getPublic().getEncoded());
      Signature signer = Signature.getInstance("SHA256withECDSA");
      signer.initSign(keys.getPrivate());
      signer.update(signed);
      byte[] certificate =
          der(SEQUENCE, signed, ECDSA_WITH_SHA256, der(BIT_STRING, new byte[1], signer.sign()));
      return List.of(
          Base64.getEncoder().encodeToString(keys.getPrivate().getEncoded()),
          Base64.getEncoder().encodeToString(certificate));
    } catch (GeneralSecurityException e) {
      throw Failure.of("cannot make a key", e);
    }
  }

  /** Encodes a DER value: the tag, the length in as few bytes as possible, and the parts. */
  private static byte[] der(int tag, byte[]... parts) {
    int length = Stream.of(parts).mapToInt(part -> part.length).sum();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(tag);
    if (length > 0xff) {
      out.write(0x82);
      out.write(length >> 8);
    } else if (length > 0x7f) {
      out.write(0x81);
    }
    out.write(length);
    Stream.of(parts).forEach(out::writeBytes);
    return out.toByteArray();
  }
}
