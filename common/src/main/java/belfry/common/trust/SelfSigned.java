package belfry.common.trust;

import belfry.common.Failure;
import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.spec.ECGenParameterSpec;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.List;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** Makes a key, and the certificate that TLS needs to carry it. Loaded only on that one day. */
final class SelfSigned {
  /** RFC 5280's date for a certificate that does not expire. */
  private static final Instant FOR_EVER = Instant.parse("9999-12-31T23:59:59Z");

  private SelfSigned() {}

  /** The PKCS #8 key and the X.509 certificate, in Base64. */
  static List<String> generate() {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(new ECGenParameterSpec("secp256r1"));
      KeyPair keys = generator.generateKeyPair();
      X500Name name = new X500Name("CN=belfry");
      byte[] certificate =
          new JcaX509v3CertificateBuilder(
                  name,
                  BigInteger.ONE,
                  Date.from(Instant.EPOCH),
                  Date.from(FOR_EVER),
                  name,
                  keys.getPublic())
              .build(new JcaContentSignerBuilder("SHA256withECDSA").build(keys.getPrivate()))
              .getEncoded();
      return List.of(
          Base64.getEncoder().encodeToString(keys.getPrivate().getEncoded()),
          Base64.getEncoder().encodeToString(certificate));
    } catch (GeneralSecurityException | OperatorCreationException | IOException e) {
      throw Failure.of("cannot make a key", e);
    }
  }
}
