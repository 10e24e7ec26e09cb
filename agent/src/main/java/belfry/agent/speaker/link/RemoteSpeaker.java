package belfry.agent.speaker.link;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.agent.bell.AllowList;
import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.Threads;
import belfry.common.bell.BellSink;
import belfry.common.bell.Speaker;
import belfry.common.rpc.AgentStream;
import belfry.common.rpc.transport.Transport;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import belfry.v1.Hello;
import belfry.v1.RingGrpc;
import belfry.v1.Welcome;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A daemon across a socket. While there is no stream, a new attempt begins every second, and the
 * earlier ones go on: a slow link can finish its handshake, and a black hole holds nothing up.
 */
public final class RemoteSpeaker implements Speaker, Session.Owner {
  private static final Logger LOG = LoggerFactory.getLogger(RemoteSpeaker.class);
  private static final int RETRY_MILLIS = 1000;

  /** A daemon that has just gone is often restarting, so the first retries come sooner. */
  private static final int EAGER_RETRY_MILLIS = 250;

  private static final int EAGER_ROUNDS = 12;
  private static final int MAX_COMPLAINTS = 16;

  private final String name;
  private final Dialer dialer;
  private final boolean titles;
  private final Hello hello;
  private final Clock clock;
  private final Runnable onChange;
  private final CompletableFuture<Boolean> firstAttempt = new CompletableFuture<>();

  @GuardedBy("this")
  private final Map<Session, ManagedChannel> attempts = new LinkedHashMap<>();

  /** The channel of a new stream, until the dialer has been told of it. */
  @GuardedBy("this")
  private @Nullable ManagedChannel chosen;

  @GuardedBy("this")
  private final Set<String> complaints = new HashSet<>();

  /**
   * Written under the lock. {@link #canPlay} takes none, since its callers hold locks that replies
   * need.
   */
  private volatile @Nullable Session live;

  @GuardedBy("this")
  private int undelivered;

  /** Bells dropped during a hold, whose stream ended before it could tell of them. */
  @GuardedBy("this")
  private int untold;

  @GuardedBy("this")
  private int failedRounds;

  @GuardedBy("this")
  private Welcome welcome = Welcome.getDefaultInstance();

  @GuardedBy("this")
  private boolean closed;

  /**
   * {@code name} says in messages which daemon this is, and {@code titles} whether it may have
   * those. {@code onChange} runs when {@link #canPlay} may have changed.
   */
  public RemoteSpeaker(
      String name, Dialer dialer, boolean titles, Hello hello, Clock clock, Runnable onChange) {
    this.name = name;
    this.dialer = dialer;
    this.titles = titles;
    this.hello = hello;
    this.clock = clock;
    this.onChange = onChange;
  }

  public void start() {
    Threads.start("dial", this::keepDialing);
  }

  /** Waits, but not long, for the first attempt to succeed or fail. */
  public void awaitFirstAttempt() {
    try {
      firstAttempt.get(3, SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      complain("no answer");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public synchronized void ring(BellEvent bell, Consumer<BellOutcome> reply) {
    if (live == null
        || (bell.getRehearsal()
            && !welcome.getCapabilitiesList().contains(AgentStream.REHEARSAL))) {
      undelivered(bell, reply);
    } else {
      live.send(AllowList.bell(bell, titles), reply);
    }
  }

  @Override
  public boolean canPlay() {
    Session session = live;
    return session != null && session.canPlay();
  }

  /** The daemon's; empty while there is no stream. */
  public synchronized String version() {
    return live == null ? "" : welcome.getVersion();
  }

  @Override
  public void close() {
    Session last = live;
    int bells = last == null ? 0 : last.takeUntold();
    if (last != null && bells > 0) {
      last.tellDropped(bells);
      // The end of the stream would discard what is not yet written.
      Transport.awaitWrites();
    }
    hangUp();
  }

  private synchronized void hangUp() {
    closed = true;
    endAttempts();
    if (live != null) {
      live.end("closed");
    }
    notifyAll();
  }

  @Override
  public void canPlayChanged() {
    onChange.run();
  }

  @Override
  public synchronized void welcomed(Session session, Welcome welcome) {
    chosen = attempts.remove(session);
    notifyAll();
    live = session;
    this.welcome = welcome;
    session.tellUndelivered(undelivered);
    undelivered = 0;
    session.tellDropped(untold);
    untold = 0;
    failedRounds = 0;
    endAttempts();
    if (!complaints.isEmpty()) {
      LOG.info("connected to {} (version {})", name, welcome.getVersion());
    }
    complaints.clear();
    firstAttempt.complete(true);
    onChange.run();
  }

  @Override
  public synchronized void ended(Session session, String reason) {
    attempts.remove(session);
    if (session == live) {
      untold = session.takeUntold();
      live = null;
      onChange.run();
      notifyAll();
    }
    if (live == null && (attempts.isEmpty() || complaints.isEmpty())) {
      complain(reason);
    }
  }

  @Override
  public synchronized void undelivered(BellEvent bell, Consumer<BellOutcome> reply) {
    undelivered += bell.getRehearsal() ? 0 : 1;
    reply.accept(BellSink.outcome(bell, Fate.FATE_UNDELIVERED));
  }

  @GuardedBy("this")
  private void endAttempts() {
    List.copyOf(attempts.keySet()).forEach(attempt -> attempt.end("not needed"));
  }

  /** Says each reason once in an outage. */
  private synchronized void complain(String reason) {
    if (!closed && live == null && complaints.size() < MAX_COMPLAINTS && complaints.add(reason)) {
      LOG.warn("cannot reach {}: {}; still trying", name, reason);
    }
    if (attempts.isEmpty()) {
      firstAttempt.complete(false);
    }
  }

  private void keepDialing() {
    try {
      while (awaitNeed()) {
        int pause;
        try {
          pause = attempt(dialer.dial());
        } catch (IOException | Failure e) {
          complain(Failure.reason(e));
          pause = RETRY_MILLIS;
        }
        Thread.sleep(pause);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      dialer.close();
    }
  }

  /** Returns false once this is closed. */
  private boolean awaitNeed() throws InterruptedException {
    ManagedChannel connected;
    synchronized (this) {
      connected = chosen;
      chosen = null;
    }
    if (connected != null) {
      dialer.settled(connected);
    }
    synchronized (this) {
      while (live != null && chosen == null && !closed) {
        wait();
      }
      if (live == null || closed) {
        return !closed;
      }
    }
    return awaitNeed();
  }

  /** Returns how long to wait before the next. */
  private synchronized int attempt(List<ManagedChannel> channels) {
    if (live != null || closed) {
      channels.forEach(ManagedChannel::shutdownNow);
      return 0;
    }
    boolean eager = attempts.isEmpty() && failedRounds++ < EAGER_ROUNDS;
    List<Session> round = new ArrayList<>();
    for (ManagedChannel channel : channels) {
      Session session =
          new Session(
              this,
              channel.newCall(RingGrpc.getStreamMethod(), CallOptions.DEFAULT),
              channel::shutdownNow,
              clock,
              Transport::after);
      round.add(session);
      attempts.put(session, channel);
    }
    Hello greeting =
        hello.toBuilder()
            .addCapabilities(AgentStream.HOLD)
            .addCapabilities(AgentStream.UNDELIVERED)
            .setUndelivered(undelivered)
            .build();
    round.forEach(session -> session.open(greeting));
    if (live != null || closed) {
      endAttempts();
    }
    return eager ? EAGER_RETRY_MILLIS : RETRY_MILLIS;
  }
}
