package belfry.soundd.binding;

import com.sun.jna.Pointer;
import java.io.IOException;

/** A 16-bit stereo playback stream. It begins corked, and plays as soon as it has one frame. */
public final class PulseStream implements AutoCloseable {
  private static final int S16LE = 3;
  private static final int FRAME_BYTES = 4;
  private static final int START_CORKED = 0x1;
  private static final int ADJUST_LATENCY = 0x2000;
  private static final int SEEK_RELATIVE = 0;
  private static final int SEEK_RELATIVE_ON_READ = 2;
  private static final int READY = 2;

  private final PulseConnection connection;
  private final long stream;

  /** The stream's own pa_buffer_attr, which libpulse keeps current. */
  private final Pointer attributes;

  public PulseStream(PulseConnection connection, String sink, int rate, int latencyFrames)
      throws IOException {
    this.connection = connection;
    stream = LibPulse.pa_stream_new(connection.context, "Bells", new int[] {S16LE, rate, 2}, 0);
    if (stream == 0) {
      throw connection.lastError();
    }
    try {
      int[] wanted = {-1, latencyFrames * FRAME_BYTES, FRAME_BYTES, -1, -1};
      if (LibPulse.pa_stream_connect_playback(
              stream, sink.isEmpty() ? null : sink, wanted, START_CORKED | ADJUST_LATENCY, 0, 0)
          < 0) {
        throw connection.lastError();
      }
      connection.iterateUntil(() -> LibPulse.pa_stream_get_state(stream) >= READY);
      checkAlive();
    } catch (IOException e) {
      close();
      throw e;
    }
    attributes = LibPulse.pa_stream_get_buffer_attr(stream);
  }

  public void checkAlive() throws IOException {
    if (LibPulse.pa_stream_get_state(stream) != READY) {
      throw connection.lastError();
    }
  }

  public int index() {
    return LibPulse.pa_stream_get_index(stream);
  }

  public int sinkIndex() {
    return LibPulse.pa_stream_get_device_index(stream);
  }

  public int targetFrames() {
    return attributes.getInt(Integer.BYTES) / FRAME_BYTES;
  }

  public int writableFrames() throws IOException {
    long bytes = LibPulse.pa_stream_writable_size(stream);
    if (bytes < 0) {
      throw connection.lastError();
    }
    return (int) (bytes / FRAME_BYTES);
  }

  /** Writes after what is buffered, or in its place at the point of play. */
  public void write(short[] stereo, int frames, boolean atPointOfPlay) throws IOException {
    if (LibPulse.pa_stream_write(
            stream,
            stereo,
            (long) frames * FRAME_BYTES,
            0,
            0,
            atPointOfPlay ? SEEK_RELATIVE_ON_READ : SEEK_RELATIVE)
        < 0) {
      throw connection.lastError();
    }
  }

  public void cork(boolean corked) throws IOException {
    connection.forget(LibPulse.pa_stream_cork(stream, corked ? 1 : 0, 0, 0));
  }

  public void flush() throws IOException {
    connection.forget(LibPulse.pa_stream_flush(stream, 0, 0));
  }

  /** Changes with each underflow. */
  public long underflowIndex() {
    return LibPulse.pa_stream_get_underflow_index(stream);
  }

  @Override
  public void close() {
    LibPulse.pa_stream_unref(stream);
  }
}
