package belfry.agent.speaker.link;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Clock;
import belfry.common.Owner;
import belfry.common.bell.BellSink;
import belfry.common.bell.News;
import belfry.common.rpc.StreamLimits;
import belfry.common.rpc.transport.CallFailure;
import belfry.common.rpc.transport.Transport;
import belfry.v1.AgentMessage;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.DaemonMessage;
import belfry.v1.DaemonMessage.KindCase;
import belfry.v1.Fate;
import belfry.v1.Hello;
import belfry.v1.ListedJob;
import belfry.v1.Welcome;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.Status;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** One stream to a daemon, from its hello to its end. The network thread owns it. */
final class Session extends ClientCall.Listener<DaemonMessage> {
  /** This leaves room for the message around the bell. */
  private static final int MAX_BELL_BYTES = Transport.MAX_MESSAGE_BYTES - 16;

  private static final int WELCOME_MILLIS = 5000;
  private static final int SHORTEST_BEAT_MILLIS = 1000;

  /** A bell that has had no outcome for this long counts as undelivered. */
  private static final long ANSWER_NANOS = SECONDS.toNanos(5);

  /** Is told, on the network thread, what becomes of the stream. */
  interface Observer {
    void welcomed(Session session, Welcome welcome);

    void canPlayChanged();

    void undelivered(BellEvent bell, Consumer<BellOutcome> reply);

    void ended(Session session, String reason);

    /** The jobs that the daemon's page may show. */
    default List<ListedJob> jobs() {
      return List.of();
    }

    default void dismissed(long jobId) {}
  }

  private record Sent(BellEvent bell, long nanos, Consumer<BellOutcome> reply) {}

  private final Observer observer;
  private final ClientCall<AgentMessage, DaemonMessage> call;
  private final Runnable disconnect;
  private final Clock clock;
  private final Owner network;
  private final OwnHold hold;
  private final JobUpdates jobUpdates;
  private final DaemonClock daemonClock = new DaemonClock();

  /** By sequence, the oldest first. */
  private final Map<Long, Sent> unanswered = new LinkedHashMap<>();

  private Runnable cancelWatchdog = () -> {};
  private Runnable cancelReport = () -> {};
  private String lastClass = "";
  private boolean welcomed;
  private boolean canPlay;
  private boolean servesPage;
  private boolean ended;

  Session(
      Observer observer,
      ClientCall<AgentMessage, DaemonMessage> call,
      Runnable disconnect,
      Clock clock,
      Owner network) {
    this.observer = observer;
    this.call = call;
    this.disconnect = disconnect;
    this.clock = clock;
    this.network = network;
    hold = new OwnHold(clock);
    jobUpdates = new JobUpdates(clock);
  }

  void open(Hello hello) {
    network.check();
    expectMessageWithin(WELCOME_MILLIS);
    call.start(this, new Metadata());
    call.request(Integer.MAX_VALUE);
    write(AgentMessage.newBuilder().setHello(hello));
  }

  boolean canPlay() {
    network.check();
    return canPlay;
  }

  void send(BellEvent bell, Consumer<BellOutcome> reply) {
    network.check();
    if (hold.dropIfHeld(bell)) {
      reply.accept(BellSink.outcome(bell, Fate.FATE_BUSY));
      return;
    }
    if (!News.is(bell) && !hasRoomFor(bell)) {
      reply.accept(BellSink.outcome(bell, Fate.FATE_FLOOD));
      return;
    }
    BellEvent leaving =
        bell.toBuilder().setDeadlineNanos(daemonClock.toDaemon(bell.getDeadlineNanos())).build();
    if (leaving.getSerializedSize() > MAX_BELL_BYTES) {
      reply.accept(BellSink.outcome(bell, Fate.FATE_INVALID));
      return;
    }
    unanswered.put(bell.getSequence(), new Sent(bell, clock.nanos(), reply));
    lastClass = bell.getClientClass();
    write(hold.report(AgentMessage.newBuilder().setBell(leaving)));
  }

  /** One program's flood may take only half of the room, so that other programs are still heard. */
  private boolean hasRoomFor(BellEvent bell) {
    boolean sameProgram = bell.getClientClass().equals(lastClass);
    int room = sameProgram ? StreamLimits.MAX_UNANSWERED / 2 : StreamLimits.MAX_UNANSWERED;
    return unanswered.size() < room;
  }

  /** The bells that were dropped during a hold, and that the daemon has not been told of. */
  int unreportedDrops() {
    network.check();
    return hold.unreported();
  }

  /** Tells the daemon of those bells now, without waiting for a bell to carry the count. */
  void reportDrops() {
    if (unreportedDrops() > 0) {
      write(hold.report(AgentMessage.newBuilder()));
    }
  }

  /** Tells the daemon of the bells that were lost before this stream began. */
  void reportEarlierLosses(int dropped, int undelivered) {
    network.check();
    if (dropped > 0 || undelivered > 0) {
      write(AgentMessage.newBuilder().setDropped(dropped).setUndelivered(undelivered));
    }
  }

  @Override
  public void onMessage(DaemonMessage message) {
    network.check();
    if (ended) {
      return;
    }
    long now = clock.nanos();
    daemonClock.sample(message.getClockNanos(), now);
    long beatMillis =
        Math.max(SHORTEST_BEAT_MILLIS, Integer.toUnsignedLong(message.getHeartbeatMillis()));
    expectMessageWithin(beatMillis * 8 / 5);
    boolean changed = canPlay != message.getCanPlay();
    canPlay = message.getCanPlay();
    if (message.hasWelcome()) {
      welcomed = true;
      observer.welcomed(this, message.getWelcome());
    } else if (changed) {
      observer.canPlayChanged();
    }
    if (message.getHoldMillis() != 0) {
      beginHold(message.getHoldMillis());
    }
    for (long sequence : message.getBusyList()) {
      settle(BellOutcome.newBuilder().setSequence(sequence).setFate(Fate.FATE_BUSY).build());
    }
    if (message.hasOutcome()) {
      settle(message.getOutcome());
    }
    followPage(message);
    giveUpOnBellsSentBefore(now - ANSWER_NANOS);
  }

  /** Tells the daemon what has changed among the jobs, if it has a page to show them on. */
  void sendJobs() {
    if (servesPage) {
      jobUpdates.toReach(observer.jobs()).forEach(update -> write(update.toBuilder()));
    }
  }

  private void followPage(DaemonMessage message) {
    boolean isNewPage = message.getServesPage() && !servesPage;
    servesPage = message.getServesPage();
    if (isNewPage || (servesPage && message.getKindCase() == KindCase.KIND_NOT_SET)) {
      write(AgentMessage.newBuilder().setStillHere(true));
    }
    if (isNewPage) {
      sendJobs();
    }
    if (message.hasDismissJob()) {
      observer.dismissed(message.getDismissJob());
    }
  }

  @Override
  public void onClose(Status status, Metadata trailers) {
    end(reasonFor(status));
  }

  private String reasonFor(Status status) {
    if (status.isOk()) {
      return "it closed the stream";
    }
    CallFailure failure = CallFailure.of(status);
    // The usual advice about forwarding and pairing does not fit a daemon that has welcomed us.
    if (welcomed && failure.reason() == CallFailure.Reason.HUNG_UP) {
      return "it hung up";
    }
    return failure.getMessage();
  }

  /** Bells that have no outcome yet count as undelivered, although they may have sounded. */
  void end(String reason) {
    network.check();
    if (ended) {
      return;
    }
    ended = true;
    cancelWatchdog.run();
    cancelReport.run();
    disconnect.run();
    giveUpOnBellsSentBefore(Long.MAX_VALUE);
    observer.ended(this, reason);
  }

  /** The count of dropped bells goes with the next bell, or alone if none comes. */
  private void beginHold(int askedMillis) {
    long millis = hold.begin(askedMillis);
    cancelReport.run();
    cancelReport = network.after(millis + StreamLimits.PAUSE_MILLIS, this::reportDrops);
  }

  private void write(AgentMessage.Builder message) {
    if (!ended) {
      call.sendMessage(message.build());
    }
  }

  private void settle(BellOutcome outcome) {
    Sent answered = unanswered.remove(outcome.getSequence());
    if (answered != null) {
      answered.reply().accept(outcome);
    }
  }

  private void giveUpOnBellsSentBefore(long nanos) {
    for (Iterator<Sent> oldest = unanswered.values().iterator(); oldest.hasNext(); ) {
      Sent sent = oldest.next();
      if (sent.nanos() >= nanos) {
        return;
      }
      oldest.remove();
      observer.undelivered(sent.bell(), sent.reply());
    }
  }

  private void expectMessageWithin(long millis) {
    cancelWatchdog.run();
    cancelWatchdog = network.after(millis, () -> end("no answer"));
  }
}
