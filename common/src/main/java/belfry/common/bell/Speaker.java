package belfry.common.bell;

/** Somewhere an agent's bells can sound: a daemon in this process, or one across a socket. */
public interface Speaker extends BellSink, AutoCloseable {
  /** A beep that cannot sound this soon after its ring is dropped. So is each try of news. */
  long FRESH_NANOS = 1_000_000_000L;

  boolean canPlay();

  @Override
  void close();
}
