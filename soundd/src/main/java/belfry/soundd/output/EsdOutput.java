package belfry.soundd.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.common.esound.Esound;
import belfry.common.esound.TimedSocket;
import belfry.common.paths.Address;
import belfry.soundd.mix.Clip;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Plays on an EsounD server. Runs on the mix thread.
 *
 * <p>A stream takes over its connection, and its end is played only when the connection closes. So
 * each run of sound gets a connection of its own, which is opened and greeted in advance.
 *
 * <p>esd discards a read that is shorter than its block, and stops its device whenever a stream has
 * nothing for it for a millisecond. So we send only whole blocks, and send more in one burst than
 * its device can hold.
 */
final class EsdOutput extends PacedOutput {
  private static final int STREAM_PLAY = 3;
  private static final int SERVER_INFO = 16;
  private static final int PLAY_STEREO_16 = 0x1021;
  private static final int NAME_BYTES = 128;

  /** The length of esd's block, in frames at the server's own rate. */
  private static final int SERVER_BLOCK_FRAMES = 1024;

  private static final int MIN_SERVER_RATE = 2000;

  /** esd asks ALSA for a buffer of 372 ms. */
  private static final int AHEAD_MILLIS = 500;

  /** Only this much is mixed at a time, so that a burst ends soon after its sound. */
  private static final int PIECE_FRAMES = 10 * Clip.FRAMES_PER_MILLI;

  /**
   * PulseAudio's EsounD server fills a buffer of 250 ms before it plays. It may discard a stream
   * that ends sooner, so a short run is lengthened with silence.
   */
  private static final int SHORTEST_RUN_FRAMES = 300 * Clip.FRAMES_PER_MILLI;

  private static final short[] SILENT_PIECE = new short[2 * PIECE_FRAMES];

  private final Address address;
  private final ByteBuffer bytes =
      ByteBuffer.allocateDirect(FRAME_BYTES * PIECE_FRAMES).order(ByteOrder.LITTLE_ENDIAN);
  private final ByteBuffer burst =
      ByteBuffer.allocateDirect(
          FRAME_BYTES * AHEAD_MILLIS * Clip.FRAMES_PER_MILLI + blockBytes(MIN_SERVER_RATE));
  private int blockBytes = blockBytes(Clip.RATE);
  private TimedSocket server;
  private boolean streaming;
  private long runFrames;

  EsdOutput(Address address) throws IOException {
    super(AHEAD_MILLIS);
    this.address = address;
    server = connect(address);
  }

  @Override
  public String name() {
    return "esd:" + address;
  }

  /** This is as small as it can be, since resting loses nothing that was written. */
  @Override
  public int bufferFrames() {
    return PIECE_FRAMES;
  }

  @Override
  public long aheadNanos() {
    return MILLISECONDS.toNanos(AHEAD_MILLIS - super.room() / Clip.FRAMES_PER_MILLI);
  }

  @Override
  public int room() {
    return Math.min(PIECE_FRAMES, super.room());
  }

  @Override
  public void await(int timeoutMillis) throws IOException {
    if (timeoutMillis == NO_TIMEOUT || room() < PIECE_FRAMES) {
      sendWholeBlocks();
      super.await(timeoutMillis);
    }
  }

  @Override
  public void start() throws IOException {
    if (!streaming) {
      if (!askRate()) {
        reconnect();
        if (!askRate()) {
          throw new IOException("it hung up");
        }
      }
      bytes
          .clear()
          .putInt(STREAM_PLAY)
          .putInt(PLAY_STEREO_16)
          .putInt(Clip.RATE)
          .put(Arrays.copyOf("Belfry".getBytes(UTF_8), NAME_BYTES));
      server.write(bytes.flip());
      streaming = true;
      runFrames = 0;
    }
  }

  @Override
  void take(short[] stereo, int frames) throws IOException {
    if (burst.remaining() < FRAME_BYTES * frames) {
      sendWholeBlocks();
    }
    burst.put(encode(stereo, frames, bytes));
    runFrames += frames;
  }

  @Override
  public void rest() throws IOException {
    while (runFrames < SHORTEST_RUN_FRAMES) {
      take(SILENT_PIECE, PIECE_FRAMES);
    }
    if (burst.remaining() < blockBytes) {
      sendWholeBlocks();
    }
    while (burst.position() % blockBytes != 0) {
      burst.put((byte) 0);
    }
    sendWholeBlocks();
    reconnect();
    streaming = false;
  }

  @Override
  public void close() {
    server.close();
  }

  /** Connects before closing, since an esd may be set to exit when its last client leaves. */
  private void reconnect() throws IOException {
    TimedSocket used = server;
    server = connect(address);
    used.close();
  }

  private void sendWholeBlocks() throws IOException {
    int end = burst.position();
    if (end >= blockBytes) {
      server.write(burst.flip().limit(end - end % blockBytes));
      burst.limit(end).compact();
    }
  }

  /**
   * Asks for the server's rate, and returns false if the server has gone. A stream itself gets no
   * answer. Without this question, a bell that was sent while the network was down would play when
   * it came back.
   */
  private boolean askRate() throws SocketTimeoutException {
    try {
      server.write(bytes.clear().putInt(SERVER_INFO).putInt(0).flip());
      // The answer is the version, the rate and the format.
      if (!server.read(bytes.clear().limit(3 * Integer.BYTES))) {
        return false;
      }
      blockBytes = blockBytes(Math.max(MIN_SERVER_RATE, bytes.getInt(Integer.BYTES)));
      return true;
    } catch (SocketTimeoutException e) {
      throw e;
    } catch (IOException e) {
      return false;
    }
  }

  private static int blockBytes(int serverRate) {
    return FRAME_BYTES * Math.max(1, SERVER_BLOCK_FRAMES * Clip.RATE / serverRate);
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
