package belfry.common.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.Base64;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IdentityTest {
  @Test
  void keyThatIsCutAnywhereIsNeverReplaced(@TempDir Path state) throws IOException {
    Path file = state.resolve("daemon.key");
    assertThat(new Identity(file).fingerprint()).isEqualTo(new Identity(file).fingerprint());
    String whole = Files.readString(file);
    for (int length : new int[] {0, 5, 12, 13, 40, 150, whole.length() - 20}) {
      Files.writeString(file, whole.substring(0, length));
      assertThatThrownBy(() -> new Identity(file)).hasMessageStartingWith(file.toString());
      assertThat(file).hasSize(length);
    }
  }

  @Test
  void certificateIsAValidSelfSignedOne() throws Exception {
    X509Certificate certificate =
        (X509Certificate)
            CertificateFactory.getInstance("X.509")
                .generateCertificate(
                    new ByteArrayInputStream(
                        Base64.getDecoder().decode(SelfSigned.generate().get(1))));
    certificate.verify(certificate.getPublicKey());
    certificate.checkValidity();
    assertThat(certificate.getVersion()).isEqualTo(3);
  }
}
