package belfry.common;

import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;

/** Somewhere an agent's bells can sound: a daemon in this process, or one across a socket. */
public interface Speaker extends AutoCloseable {
  /** A bell that cannot sound this soon after its ring is dropped. */
  long FRESH_NANOS = 1_000_000_000L;

  /** The capability of a daemon that keeps a rehearsal silent. */
  String REHEARSAL = "rehearsal";

  /** Told what happens, on any thread. It must not block. */
  interface Listener {
    void settled(BellEvent bell, BellOutcome outcome);

    /** {@link Speaker#canPlay} may have changed. */
    void changed();
  }

  /** Never blocks. The listener gets exactly one outcome for the bell. */
  void ring(BellEvent bell);

  boolean canPlay();

  @Override
  void close();

  static BellOutcome outcome(BellEvent bell, Fate fate) {
    return BellOutcome.newBuilder().setSequence(bell.getSequence()).setFate(fate).build();
  }
}
