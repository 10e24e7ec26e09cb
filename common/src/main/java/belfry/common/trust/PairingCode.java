package belfry.common.trust;

import belfry.common.Failure;
import belfry.common.Text;
import com.google.common.io.BaseEncoding;
import com.google.protobuf.ByteString;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Locale;

/**
 * What a person carries from a daemon to an agent: the start of the daemon's fingerprint, then a
 * secret of the same length. The agent checks the first before it reveals the second.
 */
public record PairingCode(String fingerprintStart, ByteString secret) {
  /**
   * Each half has 80 bits in a code, which lasts minutes, and 160 in a token, which lasts weeks.
   */
  private static final int CODE_BYTES = 10;

  private static final int TOKEN_BYTES = 20;
  private static final BaseEncoding BASE32 = BaseEncoding.base32().lowerCase().omitPadding();

  public static PairingCode generate(String fingerprint, boolean lasting) {
    byte[] secret = new byte[lasting ? TOKEN_BYTES : CODE_BYTES];
    new SecureRandom().nextBytes(secret);
    return new PairingCode(
        fingerprint.substring(0, 2 * secret.length), ByteString.copyFrom(secret));
  }

  /** Forgives letter case, spacing, and the digits that look like letters. */
  public static PairingCode parse(String text) {
    String letters =
        text.toLowerCase(Locale.ROOT).replaceAll("[-\\s]", "").replace('0', 'o').replace('1', 'l');
    byte[] bytes = BASE32.canDecode(letters) ? BASE32.decode(letters) : new byte[0];
    int half = bytes.length / 2;
    if (bytes.length != 2 * CODE_BYTES && bytes.length != 2 * TOKEN_BYTES) {
      throw Failure.usage(
          "expected the code or token that bellctl pair gave on the daemon's machine");
    }
    return new PairingCode(
        HexFormat.of().formatHex(bytes, 0, half), ByteString.copyFrom(bytes, half, half));
  }

  public static PairingCode read(Path file) {
    String text = Text.read(file);
    try {
      return parse(text);
    } catch (Failure bad) {
      throw Failure.usage(file + ": " + bad.getMessage());
    }
  }

  /** Whether the daemon with that fingerprint made this code. */
  public boolean isFrom(String fingerprint) {
    return fingerprint.startsWith(fingerprintStart);
  }

  public String text() {
    return BASE32
        .withSeparator("-", 4)
        .encode(
            ByteString.copyFrom(HexFormat.of().parseHex(fingerprintStart))
                .concat(secret)
                .toByteArray());
  }
}
