package belfry.agent.speaker.link;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.agent.bell.AllowList;
import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.Owner;
import belfry.common.Pools;
import belfry.common.bell.BellSink;
import belfry.common.bell.JobList;
import belfry.common.bell.News;
import belfry.common.bell.Speaker;
import belfry.common.rpc.StreamLimits;
import belfry.common.rpc.transport.Transport;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import belfry.v1.Hello;
import belfry.v1.ListedJob;
import belfry.v1.RingGrpc;
import belfry.v1.Welcome;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A daemon across a socket.
 *
 * <p>While there is no stream, a new attempt begins every second, and the earlier ones go on. So a
 * slow link has time to finish its handshake, and an address that never answers delays nothing.
 *
 * <p>The network thread owns the state, and the public methods are for any thread. A bell is handed
 * to the network thread once, and gRPC then writes it from there.
 */
public final class RemoteSpeaker implements Speaker {
  private static final Logger LOG = LoggerFactory.getLogger(RemoteSpeaker.class);
  private static final int RETRY_MILLIS = 1000;

  /** A daemon that has just gone is often restarting, so the first retries come sooner. */
  private static final int EAGER_RETRY_MILLIS = 250;

  private static final int EAGER_ROUNDS = 12;
  private static final int MAX_COMPLAINTS = 16;
  private static final int FIRST_ATTEMPT_MILLIS = 3000;
  private static final int CLOSE_MILLIS = 100;

  /** Far more than can wait: one dial, one notice of a connection, and the close. */
  private static final int MAX_DIALER_TASKS = 16;

  /** What other threads may know of the daemon. */
  private record State(boolean canPlay, String version) {
    static final State DISCONNECTED = new State(false, "");
  }

  private final String name;
  private final Dialer dialer;
  private final boolean titles;
  private final Hello hello;
  private final Clock clock;
  private final Runnable onChange;
  private final Owner network;
  private final Executor dialerPool;
  private final SessionObserver observer = new SessionObserver();
  private final CountDownLatch firstAttempt = new CountDownLatch(1);

  /**
   * The bells on their way to the network thread, which must not fill the heap while it is stalled.
   * News is limited where it is retried.
   */
  private final AtomicInteger queued = new AtomicInteger();

  /** The streams that await a welcome. */
  private final Map<Session, ManagedChannel> attempts = new LinkedHashMap<>();

  /** The reasons that have been logged during this outage. */
  private final Set<String> complaints = new HashSet<>();

  private @Nullable Session live;
  private JobList jobs = JobList.NONE;

  /** True from the start of a dial until the pause after it is over. */
  private boolean dialling;

  private int failedRounds;
  private boolean closed;

  /** The beeps that found no daemon. The next daemon is told their count. */
  private int undelivered;

  /** The bells that were dropped during a hold, if the stream ended before it reported them. */
  private int unreportedDrops;

  /** Volatile because the event loop asks for each bell, and must not wait for the network. */
  private volatile State state = State.DISCONNECTED;

  /**
   * @param name what messages call this daemon
   * @param titles whether the daemon may be sent titles, directories and places
   * @param onChange runs on the network thread when {@link #canPlay} may have changed
   */
  public RemoteSpeaker(
      String name, Dialer dialer, boolean titles, Hello hello, Clock clock, Runnable onChange) {
    this(
        name,
        dialer,
        titles,
        hello,
        clock,
        onChange,
        Transport.NETWORK,
        Pools.work(1, MAX_DIALER_TASKS));
  }

  /**
   * {@code dialerPool} must run its tasks one at a time. Each speaker has its own, so that a slow
   * name look-up for one daemon does not delay another.
   */
  RemoteSpeaker(
      String name,
      Dialer dialer,
      boolean titles,
      Hello hello,
      Clock clock,
      Runnable onChange,
      Owner network,
      Executor dialerPool) {
    this.name = name;
    this.dialer = dialer;
    this.titles = titles;
    this.hello = hello;
    this.clock = clock;
    this.onChange = onChange;
    this.network = network;
    this.dialerPool = dialerPool;
  }

  public void start() {
    // The first use of the network thread loads Netty, and the caller has better things to do.
    dialerPool.execute(() -> network.execute(this::dialIfNeeded));
  }

  /** Waits, but not long, for the first attempt to succeed or fail. */
  public void awaitFirstAttempt() {
    if (!await(firstAttempt, FIRST_ATTEMPT_MILLIS)) {
      network.execute(() -> complain("no answer"));
    }
  }

  @Override
  public void ring(BellEvent bell, Consumer<BellOutcome> reply) {
    if (queued.incrementAndGet() > StreamLimits.MAX_UNANSWERED && !News.is(bell)) {
      queued.decrementAndGet();
      reply.accept(BellSink.outcome(bell, Fate.FATE_FLOOD));
      return;
    }
    network.execute(
        () -> {
          queued.decrementAndGet();
          send(bell, reply);
        });
  }

  @Override
  public boolean canPlay() {
    return state.canPlay();
  }

  public void showJobs(JobList latest) {
    network.execute(
        () -> {
          jobs = latest;
          if (live != null) {
            live.sendJobs();
          }
        });
  }

  /** The daemon's version, or empty while there is no stream. */
  public String version() {
    return state.version();
  }

  /** Waits, but not long, until the last count has been written, since the process may end next. */
  @Override
  public void close() {
    CountDownLatch done = new CountDownLatch(1);
    network.execute(
        () -> {
          if (live != null) {
            live.reportDrops();
          }
          // gRPC writes in a task of its own. Hanging up ahead of that would discard the count.
          network.execute(
              () -> {
                hangUp();
                done.countDown();
              });
        });
    await(done, CLOSE_MILLIS);
  }

  private void send(BellEvent bell, Consumer<BellOutcome> reply) {
    if (live == null) {
      observer.undelivered(bell, reply);
    } else {
      live.send(AllowList.bell(bell, titles), reply);
    }
  }

  private void hangUp() {
    if (closed) {
      return;
    }
    closed = true;
    endAttempts();
    if (live != null) {
      live.end("closed");
    }
    dialerPool.execute(dialer::close);
  }

  private void dialIfNeeded() {
    if (needsStream() && !dialling) {
      dialling = true;
      dialerPool.execute(this::dial);
    }
  }

  private boolean needsStream() {
    return live == null && !closed;
  }

  /** Runs in the dialer's pool. */
  private void dial() {
    try {
      List<ManagedChannel> channels = dialer.dial();
      network.execute(() -> attempt(channels));
    } catch (IOException | Failure e) {
      network.execute(
          () -> {
            complain(Failure.reason(e));
            pauseDialling(RETRY_MILLIS);
          });
    }
  }

  private void attempt(List<ManagedChannel> channels) {
    if (!needsStream()) {
      channels.forEach(ManagedChannel::shutdownNow);
      dialling = false;
      return;
    }
    boolean eager = attempts.isEmpty() && failedRounds++ < EAGER_ROUNDS;
    pauseDialling(eager ? EAGER_RETRY_MILLIS : RETRY_MILLIS);
    // All are listed before any is opened, since one that fails at once is not yet the last.
    List<Session> round = new ArrayList<>();
    for (ManagedChannel channel : channels) {
      var call = channel.newCall(RingGrpc.getStreamMethod(), CallOptions.DEFAULT);
      Session session = new Session(observer, call, channel::shutdownNow, clock, network);
      round.add(session);
      attempts.put(session, channel);
    }
    round.forEach(session -> session.open(hello));
  }

  private void pauseDialling(int millis) {
    network.after(
        millis,
        () -> {
          dialling = false;
          dialIfNeeded();
        });
  }

  private void endAttempts() {
    List.copyOf(attempts.keySet()).forEach(attempt -> attempt.end("not needed"));
  }

  /** Logs each reason once during an outage. */
  private void complain(String reason) {
    if (needsStream() && complaints.size() < MAX_COMPLAINTS && complaints.add(reason)) {
      LOG.warn("cannot reach {}: {}; still trying", name, reason);
    }
    if (attempts.isEmpty()) {
      firstAttempt.countDown();
    }
  }

  private void publish(State next) {
    state = next;
    onChange.run();
  }

  /** Returns false if the time ran out. */
  private static boolean await(CountDownLatch latch, int millis) {
    try {
      return latch.await(millis, MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return true;
    }
  }

  /** Follows the attempts and the live stream. */
  private final class SessionObserver implements Session.Observer {
    @Override
    public void welcomed(Session session, Welcome welcome) {
      ManagedChannel channel = attempts.remove(session);
      if (channel == null) {
        // Only a faulty daemon sends a second welcome.
        canPlayChanged();
        return;
      }
      live = session;
      session.reportEarlierLosses(unreportedDrops, undelivered);
      unreportedDrops = 0;
      undelivered = 0;
      failedRounds = 0;
      endAttempts();
      dialerPool.execute(() -> dialer.settled(channel));
      publish(new State(session.canPlay(), welcome.getVersion()));
      if (!complaints.isEmpty()) {
        LOG.info("connected to {} (version {})", name, welcome.getVersion());
      }
      complaints.clear();
      firstAttempt.countDown();
    }

    @Override
    public void canPlayChanged() {
      if (live != null) {
        publish(new State(live.canPlay(), state.version()));
      }
    }

    @Override
    public void undelivered(BellEvent bell, Consumer<BellOutcome> reply) {
      if (!bell.getRehearsal() && !News.is(bell)) {
        undelivered++;
      }
      reply.accept(BellSink.outcome(bell, Fate.FATE_UNDELIVERED));
    }

    @Override
    public List<ListedJob> jobs() {
      return jobs.jobs().stream().map(job -> AllowList.job(job, titles)).toList();
    }

    @Override
    public void dismissed(long jobId) {
      jobs.dismiss("", jobId);
    }

    @Override
    public void ended(Session session, String reason) {
      attempts.remove(session);
      boolean wasLive = session == live;
      if (wasLive) {
        unreportedDrops = session.unreportedDrops();
        live = null;
        publish(State.DISCONNECTED);
      }
      // While other attempts go on, only the first failure is worth a line.
      if (live == null && (attempts.isEmpty() || complaints.isEmpty())) {
        complain(reason);
      }
      if (wasLive) {
        dialIfNeeded();
      }
    }
  }
}
