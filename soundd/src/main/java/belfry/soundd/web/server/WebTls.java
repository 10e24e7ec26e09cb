package belfry.soundd.web.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.trust.Fingerprint;
import belfry.common.trust.Identity;
import io.grpc.netty.shaded.io.netty.channel.Channel;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandler;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslContext;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslContextBuilder;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslProvider;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;

/** The certificate and key with which an {@link HttpServer} speaks TLS to a browser. */
public final class WebTls {
  private static final Pattern KEY = Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]+)-----END");

  private final SslContext context;
  private final String ownFingerprint;

  private WebTls(SslContext context, String ownFingerprint) {
    this.context = context;
    this.ownFingerprint = ownFingerprint;
  }

  /**
   * The fingerprint of a certificate that we made, for the user to compare. Otherwise it is empty.
   */
  public String ownFingerprint() {
    return ownFingerprint;
  }

  ChannelHandler newHandler(Channel client) {
    return context.newHandler(client.alloc());
  }

  /** Uses the key in that file, which is made if it is missing. */
  public static WebTls selfSigned(Path keyFile) {
    Identity identity = new Identity(keyFile);
    try {
      return new WebTls(
          context(identity.key(), identity.certificate()),
          HexFormat.ofDelimiter(":")
              .withUpperCase()
              .formatHex(
                  HexFormat.of().parseHex(Fingerprint.of(identity.certificate().getEncoded()))));
    } catch (GeneralSecurityException | SSLException e) {
      throw Failure.of("cannot set up TLS with " + keyFile, e);
    }
  }

  /** Uses the user's own certificate and key. Both files are PEM, and they may be the same file. */
  public static WebTls given(Path certificateFile, Path keyFile) {
    X509Certificate[] chain = chainIn(certificateFile);
    Matcher pem = KEY.matcher(Text.read(keyFile));
    if (!pem.find()) {
      throw new Failure(
          keyFile
              + " has no BEGIN PRIVATE KEY; give --web-key, and convert another kind with openssl pkey -in OLD -out NEW");
    }
    try {
      PrivateKey key =
          KeyFactory.getInstance(chain[0].getPublicKey().getAlgorithm())
              .generatePrivate(
                  new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(pem.group(1))));
      if (arePair(key, chain[0])) {
        return new WebTls(context(key, chain), "");
      }
      throw new InvalidKeyException("it is another certificate's");
    } catch (GeneralSecurityException | SSLException | IllegalArgumentException e) {
      throw Failure.of("cannot use " + keyFile + " as the key of " + certificateFile, e);
    }
  }

  private static X509Certificate[] chainIn(Path file) {
    String certificates =
        Text.read(file)
            .replaceAll("-----BEGIN [A-Z ]*KEY-----[^-]+-----END [A-Z ]*KEY-----", "")
            .strip();
    try {
      X509Certificate[] chain =
          CertificateFactory.getInstance("X.509")
              .generateCertificates(new ByteArrayInputStream(certificates.getBytes(UTF_8)))
              .toArray(X509Certificate[]::new);
      if (chain.length > 0) {
        return chain;
      }
      throw new CertificateException("it has no BEGIN CERTIFICATE");
    } catch (CertificateException e) {
      throw Failure.of("cannot use " + file + " as a certificate", e);
    }
  }

  /**
   * Whether the key is the certificate's. With a wrong key every handshake would fail, and only the
   * browser would say so.
   */
  private static boolean arePair(PrivateKey key, X509Certificate certificate)
      throws GeneralSecurityException {
    Signature signature =
        Signature.getInstance(
            key.getAlgorithm().equals("EC") ? "SHA256withECDSA" : "SHA256withRSA");
    signature.initSign(key);
    byte[] signed = signature.sign();
    signature.initVerify(certificate.getPublicKey());
    return signature.verify(signed);
  }

  private static SslContext context(PrivateKey key, X509Certificate... chain) throws SSLException {
    return SslContextBuilder.forServer(key, chain)
        .sslProvider(SslProvider.JDK)
        .protocols("TLSv1.3", "TLSv1.2")
        .sessionCacheSize(64)
        .build();
  }
}
