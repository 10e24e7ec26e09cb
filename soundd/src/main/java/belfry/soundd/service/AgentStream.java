package belfry.soundd.service;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Speaker;
import belfry.common.Text;
import belfry.common.cli.Command;
import belfry.common.net.Transport;
import belfry.soundd.ring.Caller;
import belfry.soundd.ring.FloodControl;
import belfry.v1.AgentMessage;
import belfry.v1.BellOutcome;
import belfry.v1.DaemonMessage;
import belfry.v1.Fate;
import belfry.v1.Hello;
import belfry.v1.Welcome;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The daemon's end of one agent's stream. Messages arrive on the network thread. */
final class AgentStream implements StreamObserver<AgentMessage> {
  private static final long HELLO_NANOS = SECONDS.toNanos(10);

  /** The agent's key, if it came under TLS. */
  final @Nullable String fingerprint;

  private final long opened = System.nanoTime();
  private final RingService service;
  private final ServerCallStreamObserver<DaemonMessage> agent;
  private final Refusals refusals = new Refusals(Transport::after, this::sendRefusals);
  private volatile @Nullable Caller caller;
  private boolean ended;
  private boolean agentIsDone;
  private int unanswered;

  AgentStream(
      RingService service,
      ServerCallStreamObserver<DaemonMessage> agent,
      @Nullable String fingerprint) {
    this.fingerprint = fingerprint;
    this.service = service;
    this.agent = agent;
  }

  /** Null until the hello. */
  @Nullable Caller caller() {
    return caller;
  }

  @Override
  public void onNext(AgentMessage message) {
    Caller known = caller;
    if (known == null && message.hasHello()) {
      greet(message.getHello());
    } else if (known == null) {
      end(Status.FAILED_PRECONDITION.withDescription("a stream opens with a hello"));
    } else if (message.hasBell() && expectOutcome()) {
      service.ringer.ring(known, message.getBell(), this::answer);
    }
  }

  @Override
  public void onError(Throwable cause) {
    end(Status.CANCELLED);
  }

  @Override
  public synchronized void onCompleted() {
    agentIsDone = true;
    endIfAllAnswered();
  }

  void beat() {
    if (caller != null) {
      send(DaemonMessage.newBuilder());
    } else if (System.nanoTime() - opened > HELLO_NANOS) {
      end(Status.DEADLINE_EXCEEDED.withDescription("no hello came"));
    }
  }

  synchronized void end(Status status) {
    if (!ended) {
      ended = true;
      service.streams.remove(this);
      if (status.isOk()) {
        agent.onCompleted();
      } else {
        agent.onError(status.asRuntimeException());
      }
    }
  }

  private void greet(Hello hello) {
    if (Math.max(hello.getHost().length(), hello.getDisplay().length()) > Text.MAX_LENGTH) {
      end(
          Status.INVALID_ARGUMENT.withDescription(
              "a string is over " + Text.MAX_LENGTH + " characters"));
      return;
    }
    caller = service.caller(fingerprint, hello, new FloodControl(System.nanoTime()));
    if (caller == null) {
      end(Doorkeeper.NOT_PAIRED);
      return;
    }
    service.ledger.count(Fate.FATE_UNDELIVERED, Integer.toUnsignedLong(hello.getUndelivered()));
    send(
        DaemonMessage.newBuilder()
            .setWelcome(
                Welcome.newBuilder()
                    .setVersion(Command.version())
                    .addCapabilities(Speaker.REHEARSAL)));
  }

  private synchronized boolean expectOutcome() {
    unanswered++;
    return !ended;
  }

  private synchronized void answer(BellOutcome outcome) {
    unanswered--;
    if (!refusals.hold(outcome)) {
      send(DaemonMessage.newBuilder().setOutcome(outcome));
    }
    endIfAllAnswered();
  }

  private synchronized void sendRefusals() {
    List<Long> held = refusals.release();
    if (!held.isEmpty()) {
      send(DaemonMessage.newBuilder().addAllBusy(held));
    }
  }

  private void endIfAllAnswered() {
    if (agentIsDone && unanswered == 0) {
      sendRefusals();
      end(Status.OK);
    }
  }

  /** An agent that does not read loses messages; it cannot make us hoard them. */
  private synchronized void send(DaemonMessage.Builder message) {
    if (!ended && (agent.isReady() || message.hasWelcome())) {
      agent.onNext(
          message
              .setClockNanos(System.nanoTime())
              .setCanPlay(service.canPlay.getAsBoolean())
              .setHeartbeatMillis(service.streams.beatMillis())
              .build());
    }
  }
}
