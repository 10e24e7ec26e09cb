package belfry.common.pulse;

import com.sun.jna.Pointer;
import java.io.IOException;

/** A 16-bit stereo playback stream. It begins corked, and plays as soon as it has one frame. */
public final class PulseStream implements AutoCloseable {
  private static final int S16LE = 3;
  private static final int FRAME_BYTES = 4;
  private static final int START_CORKED = 0x1;
  private static final int DONT_MOVE = 0x200;
  private static final int ADJUST_LATENCY = 0x2000;
  private static final int SEEK_RELATIVE = 0;
  private static final int SEEK_RELATIVE_ON_READ = 2;
  private static final int READY = 2;

  private final PulseConnection connection;
  private final long stream;

  /** The stream's own pa_buffer_attr, which libpulse keeps current. */
  private final Pointer attributes;

  private long corking;

  /**
   * A stream on a named sink stays there, and ends if that sink goes. The server gives the sink a
   * latency of {@code (bufferFrames - 2 * refillFrames) / 2}.
   */
  public PulseStream(
      PulseConnection connection, String sink, int rate, int bufferFrames, int refillFrames)
      throws IOException {
    this.connection = connection;
    stream = LibPulse.pa_stream_new(connection.context, "Bells", new int[] {S16LE, rate, 2}, 0);
    if (stream == 0) {
      throw connection.lastError();
    }
    try {
      int[] wanted = attributes(bufferFrames, refillFrames);
      if (LibPulse.pa_stream_connect_playback(
              stream,
              sink.isEmpty() ? null : sink,
              wanted,
              START_CORKED | ADJUST_LATENCY | (sink.isEmpty() ? 0 : DONT_MOVE),
              0,
              0)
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

  public void setBuffer(int bufferFrames, int refillFrames) throws IOException {
    connection.forget(
        LibPulse.pa_stream_set_buffer_attr(stream, attributes(bufferFrames, refillFrames), 0, 0));
  }

  /**
   * Gives up room that the server has offered, as after the buffer shrank. The server would ask for
   * nothing more until that room was filled, so we fill it with a gap, and flush the gap.
   */
  public void declineRoom(int frames) throws IOException {
    write(new short[2], 1, frames - 1L, SEEK_RELATIVE);
    flush();
  }

  private static int[] attributes(int bufferFrames, int refillFrames) {
    return new int[] {-1, bufferFrames * FRAME_BYTES, FRAME_BYTES, refillFrames * FRAME_BYTES, -1};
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

  /**
   * Writes after what is buffered. With {@code atPointOfPlay}, it writes over that, from the frame
   * that plays next.
   */
  public void write(short[] stereo, int frames, boolean atPointOfPlay) throws IOException {
    write(stereo, frames, 0, atPointOfPlay ? SEEK_RELATIVE_ON_READ : SEEK_RELATIVE);
  }

  /** Writes in place of the last frames written. */
  public void rewrite(short[] stereo, int frames) throws IOException {
    write(stereo, frames, -frames, SEEK_RELATIVE);
  }

  private void write(short[] stereo, long frames, long offsetFrames, int seek) throws IOException {
    if (LibPulse.pa_stream_write(
            stream, stereo, frames * FRAME_BYTES, 0, offsetFrames * FRAME_BYTES, seek)
        < 0) {
      throw connection.lastError();
    }
  }

  public void cork(boolean corked) throws IOException {
    forgetCorking();
    corking = connection.begun(LibPulse.pa_stream_cork(stream, corked ? 1 : 0, 0, 0));
  }

  /** Whether the server has yet to answer the last {@link #cork}. */
  public boolean isCorkUnanswered() {
    return corking != 0 && LibPulse.pa_operation_get_state(corking) == LibPulse.OPERATION_RUNNING;
  }

  public void flush() throws IOException {
    connection.forget(LibPulse.pa_stream_flush(stream, 0, 0));
  }

  /** A number that changes with each underflow. */
  public long underflowIndex() {
    return LibPulse.pa_stream_get_underflow_index(stream);
  }

  @Override
  public void close() {
    forgetCorking();
    LibPulse.pa_stream_unref(stream);
  }

  private void forgetCorking() {
    if (corking != 0) {
      LibPulse.pa_operation_unref(corking);
      corking = 0;
    }
  }
}
