package belfry.common.esound;

import belfry.common.paths.UserPaths;
import belfry.common.trust.PrivateFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;

/** EsounD's greeting, which the agent needs to tell an EsounD server from a soundd. */
public final class Esound {
  public static final int COOKIE_BYTES = 16;

  /** "ENDN". Its order on the wire shows the client's byte order. */
  public static final int BYTE_ORDER_MARK = 0x454e444e;

  /** What answered a greeting. */
  public enum Answer {
    ACCEPTED,
    REFUSED,
    /**
     * It closed the connection. PulseAudio refuses a cookie this way, and a soundd under TLS does
     * the same to any greeting.
     */
    HUNG_UP,
    NOT_ESOUND;

    public boolean isEsound() {
      return this == ACCEPTED || this == REFUSED;
    }
  }

  private Esound() {}

  /** The user's own {@code ~/.esd_auth}, made if need be, as libesd would. */
  public static byte[] cookie() throws IOException {
    Path file = UserPaths.home().resolve(".esd_auth");
    if (!Files.exists(file)) {
      byte[] fresh = new byte[COOKIE_BYTES];
      new SecureRandom().nextBytes(fresh);
      PrivateFile.create(file, fresh);
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] cookie = in.readNBytes(COOKIE_BYTES);
      if (cookie.length < COOKIE_BYTES) {
        throw new IOException(
            file + " is shorter than " + COOKIE_BYTES + " bytes; remove it to get a new one");
      }
      return cookie;
    }
  }

  /** Greets as a little-endian client. */
  public static Answer greet(TimedSocket server) throws IOException {
    server.write(
        ByteBuffer.allocate(COOKIE_BYTES + 4)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put(cookie())
            .putInt(BYTE_ORDER_MARK)
            .flip());
    ByteBuffer reply = ByteBuffer.allocate(4);
    if (!server.read(reply)) {
      return Answer.HUNG_UP;
    }
    // This one answer comes in the server's byte order.
    int answer = reply.getInt(0);
    if (answer == 0) {
      return Answer.REFUSED;
    }
    return answer == 1 || answer == Integer.reverseBytes(1) ? Answer.ACCEPTED : Answer.NOT_ESOUND;
  }
}
