package belfry.soundd.service;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.common.net.Transport;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The open streams, and the heartbeat by which their agents know that the link lives. */
public final class AgentStreams {
  static final int MAX_STREAMS = 10_000;
  private static final int BEAT_MILLIS = 1000;

  /** Beats go out a few at a time, so that a bell never waits behind thousands of them. */
  private static final int BEATS_AT_ONCE = 8;

  /** When each stream is next due a beat, soonest first. */
  private final Map<AgentStream, Long> due = new LinkedHashMap<>();

  private boolean beating;

  synchronized boolean add(AgentStream stream) {
    if (due.size() >= MAX_STREAMS) {
      return false;
    }
    due.put(stream, nextBeat());
    if (!beating) {
      scheduleBeat();
    }
    return true;
  }

  synchronized void remove(AgentStream stream) {
    due.remove(stream);
  }

  synchronized List<AgentStream> all() {
    return List.copyOf(due.keySet());
  }

  public synchronized int count() {
    return due.size();
  }

  /** Sends every agent the daemon's state now. */
  public void announce() {
    all().forEach(AgentStream::beat);
  }

  /** Stretches with a crowd, so that beats never come to more than 500 a second. */
  synchronized int beatMillis() {
    return Math.max(BEAT_MILLIS, 2 * due.size());
  }

  private long nextBeat() {
    return System.nanoTime() + MILLISECONDS.toNanos(beatMillis());
  }

  private synchronized void scheduleBeat() {
    beating = !due.isEmpty();
    if (beating) {
      Transport.after(
          Math.max(1, NANOSECONDS.toMillis(due.values().iterator().next() - System.nanoTime())),
          this::beat);
    }
  }

  /** Those not yet due go early, so that a few agents share one wake-up. */
  private void beat() {
    List<AgentStream> batch = new ArrayList<>();
    synchronized (this) {
      for (Iterator<AgentStream> next = due.keySet().iterator();
          next.hasNext() && batch.size() < BEATS_AT_ONCE; ) {
        batch.add(next.next());
      }
      for (AgentStream stream : batch) {
        due.remove(stream);
        due.put(stream, nextBeat());
      }
      scheduleBeat();
    }
    batch.forEach(AgentStream::beat);
  }
}
