package belfry.soundd.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.common.Address;
import belfry.common.net.Esound;
import belfry.common.net.TimedSocket;
import belfry.soundd.mix.Clip;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * An EsounD server. A stream uses up its connection and only closing it plays its end, so each run
 * of sound gets a connection, greeted ahead. Runs on the mix thread.
 */
final class EsdOutput extends PacedOutput {
  private static final int STREAM_PLAY = 3;
  private static final int LATENCY = 23;
  private static final int PLAY_STEREO_16 = 0x1021;
  private static final int NAME_BYTES = 128;

  private final Address address;
  private final ByteBuffer bytes =
      ByteBuffer.allocateDirect(4 * bufferFrames()).order(ByteOrder.LITTLE_ENDIAN);
  private TimedSocket server;
  private boolean streaming;

  EsdOutput(Address address) throws IOException {
    super(80);
    this.address = address;
    server = connect(address);
  }

  @Override
  public String name() {
    return "esd:" + address;
  }

  @Override
  public void start() throws IOException {
    if (!streaming) {
      if (!isAlive()) {
        rest();
      }
      bytes
          .clear()
          .putInt(STREAM_PLAY)
          .putInt(PLAY_STEREO_16)
          .putInt(Clip.RATE)
          .put(Arrays.copyOf("Belfry".getBytes(UTF_8), NAME_BYTES));
      server.write(bytes.flip());
      streaming = true;
    }
  }

  @Override
  void take(short[] stereo, int frames) throws IOException {
    server.write(encode(stereo, frames, bytes));
  }

  @Override
  public void rest() throws IOException {
    // In this order, since an esd may be set to exit when its last client leaves.
    TimedSocket used = server;
    server = connect(address);
    used.close();
    streaming = false;
  }

  @Override
  public void close() {
    server.close();
  }

  /** A stream gets no answer, so without this a bell sent into a cut would play when it healed. */
  private boolean isAlive() throws SocketTimeoutException {
    try {
      server.write(bytes.clear().putInt(LATENCY).flip());
      return server.read(bytes.clear().limit(4));
    } catch (SocketTimeoutException e) {
      throw e;
    } catch (IOException e) {
      return false;
    }
  }

  private static TimedSocket connect(Address address) throws IOException {
    TimedSocket socket = new TimedSocket(address);
    try {
      return switch (Esound.greet(socket)) {
        case ACCEPTED -> socket;
        case REFUSED ->
            throw new IOException("it refused our cookie; copy its owner's ~/.esd_auth here");
        case HUNG_UP ->
            throw new IOException(
                "it hung up, so it refused our cookie (~/.esd_auth) or is not an EsounD server");
        case NOT_ESOUND -> throw new IOException("it is not an EsounD server");
      };
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }
}
