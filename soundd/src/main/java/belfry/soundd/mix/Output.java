package belfry.soundd.mix;

import java.io.IOException;

/**
 * A device that takes stereo frames at the mix rate. Only {@link #wake} may be called off the mix
 * thread. An {@link IOException} ends the output's life; the daemon opens a new one.
 */
public interface Output extends AutoCloseable {
  /** For {@link #await}. */
  int NO_TIMEOUT = -1;

  /** Opens outputs, again and again if need be. */
  interface Opener {
    Output open() throws IOException;
  }

  /** As an {@code --output} SPEC. */
  String name();

  /** How many written frames may be waiting to sound. */
  int bufferFrames();

  /** Makes the next frames sound at once. Whatever is still buffered is silence. */
  void start() throws IOException;

  /** How many frames {@link #write} would take now. After a write, more means progress. */
  int room() throws IOException;

  void write(short[] stereo, int frames) throws IOException;

  /** Lets the device sleep. Whatever is still buffered is silence. */
  void rest() throws IOException;

  /** Runs through what a bell would do, as far as that is silent and wakes no device. */
default void rehearse(short[] silence, int frames) throws IOException {}

/** Sleeps until there may be more room, a {@link #wake}, or the timeout. */
  void await(int timeoutMillis) throws IOException;

  void wake();

  /** Whether the device ran dry since this was last asked. */
  boolean ranDry();

  @Override
  void close();
}
