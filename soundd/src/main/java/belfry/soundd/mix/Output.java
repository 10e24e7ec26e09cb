package belfry.soundd.mix;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.v1.Finding;
import java.io.IOException;
import java.util.List;

/**
 * A device that takes stereo frames at the mix rate. The mix thread owns it. Other threads may call
 * only {@link #wake}, {@link #examine}, {@link #name} and {@link #isAudible}. After an {@link
 * IOException} the output is closed, and the daemon opens a new one.
 */
public interface Output extends AutoCloseable {
  /** Makes {@link #await} wait with no limit. */
  int NO_TIMEOUT = -1;

  /** Opens outputs, again and again if need be. */
  interface Opener {
    Output open() throws IOException;
  }

  /** Its name for the user. A device's name is its {@code --output} SPEC. */
  String name();

  /** False for an output that discards the sound. */
  default boolean isAudible() {
    return true;
  }

  /** How many written frames a {@link #rest} may keep from sounding. */
  int bufferFrames();

  /** How long the next frame written will wait to sound, on a device that is fed far ahead. */
  default long aheadNanos() {
    return 0;
  }

  /** How many of the last frames written will surely not have sounded before a rewrite arrives. */
  default int rewritableFrames() {
    return 0;
  }

  /** Replaces the last frames written, which must be {@link #rewritableFrames}. */
  default void rewrite(short[] stereo, int frames) throws IOException {
    throw new UnsupportedOperationException();
  }

  /** Whether the device is asleep, given how long we have left it alone. */
  default boolean isAsleep(long restedNanos) throws IOException {
    // Most devices do not say, and doze off within a few seconds.
    return restedNanos > SECONDS.toNanos(3);
  }

  /** How much longer than usual the device may take nothing, and not be stalled. */
  default long graceNanos() {
    return 0;
  }

  /**
   * The device has confirmed all that was mixed up to this time. Most devices confirm nothing, and
   * are taken at their word.
   */
  default long confirmedNanos() {
    return Long.MAX_VALUE;
  }

  /** How many frames the device loses at every {@link #start}. */
  default int lostFrames() {
    return 0;
  }

  /**
   * Whether this is a fallback whose better output is back. The output calls {@link #wake} when
   * that happens.
   */
  default boolean isSuperseded() {
    return false;
  }

  /** What keeps the device from being heard. May be called on any thread, and may block. */
  default List<Finding> examine() throws IOException {
    return List.of();
  }

  /** Makes the next frames sound at once. Whatever is still buffered is silence. */
  void start() throws IOException;

  /**
   * How many frames {@link #write} would take now. If this has grown since the last write, the
   * device is playing.
   */
  int room() throws IOException;

  void write(short[] stereo, int frames) throws IOException;

  /** Lets the device sleep. Whatever is still buffered is silence. */
  void rest() throws IOException;

  /** Sleeps until there may be more room, a {@link #wake}, or the timeout. */
  void await(int timeoutMillis) throws IOException;

  void wake();

  /** Whether the device ran dry since this was last asked. */
  boolean ranDry();

  @Override
  void close();
}
