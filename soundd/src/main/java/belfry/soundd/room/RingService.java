package belfry.soundd.room;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.Owner;
import belfry.common.Text;
import belfry.common.Threads;
import belfry.common.bell.BellLog;
import belfry.common.bell.BellSink;
import belfry.common.bell.ReportedBell;
import belfry.common.rpc.AgentStream;
import belfry.common.rpc.AgentStreams;
import belfry.common.rpc.Replies;
import belfry.common.rpc.transport.Peer;
import belfry.common.rpc.transport.Transport;
import belfry.soundd.admit.AgentState;
import belfry.soundd.admit.BellPlayer;
import belfry.soundd.admit.Caller;
import belfry.soundd.admit.FloodControl;
import belfry.v1.AgentMessage;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.DaemonMessage;
import belfry.v1.Fate;
import belfry.v1.Hello;
import belfry.v1.HookReport;
import belfry.v1.PairReply;
import belfry.v1.PairRequest;
import belfry.v1.RingGrpc;
import io.grpc.StatusException;
import io.grpc.stub.StreamObserver;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes bells from agents. Calls arrive on the network thread. */
public final class RingService extends RingGrpc.RingImplBase {
  private static final int MAX_WAITING_PAIRINGS = 256;

  /** One caller's way to the player and into the history. */
  final class Connected implements BellSink {
    final Caller caller;

    /** The caller's key, if it came under TLS. */
    final @Nullable String fingerprint;

    final AgentState state;

    private Connected(Caller caller, AgentState state, @Nullable String fingerprint) {
      this.state = state;
      this.caller = caller;
      this.fingerprint = fingerprint;
    }

    @Override
    public void ring(BellEvent sent, Consumer<BellOutcome> reply) {
      BellEvent bell = caller.stamp(sent);
      if (bell.getRehearsal()) {
        player.ring(caller, bell, reply);
      } else {
        state.countBells(clock.epochMillis(), 1);
        player.ring(caller, bell, log.recording(caller.name(), bell, reply));
      }
    }

    private void countDropped(Fate fate, long bells) {
      log.count(fate, bells);
      if (fate == Fate.FATE_BUSY) {
        state.countBells(clock.epochMillis(), bells);
        player.countDropped(caller, bells);
      }
    }
  }

  private final Owner network;
  private final AgentStreams<Connected> streams;

  /** The agents that have a stream. It is concurrent because the owner's requests read it. */
  private final Set<Connected> connected = ConcurrentHashMap.newKeySet();

  private final BellPlayer player;
  private final BellLog log;
  private final PairedAgents pairedAgents;
  private final Clock clock;
  private final AgentStates states;
  private final TrustLog trustLog;

  /** However many streams a key opens, it is one agent. */
  private final Map<String, FloodControl> floodByKey = new HashMap<>();

  /** Single bells with no key cannot be told apart, so they count as one agent. */
  private final FloodControl singleBells;

  private final Executor pairing =
      new ThreadPoolExecutor(
          0, 1, 5, SECONDS, new ArrayBlockingQueue<>(MAX_WAITING_PAIRINGS), Threads.named("pair"));

  public RingService(
      BellPlayer player,
      BellLog log,
      PairedAgents pairedAgents,
      AgentStates states,
      TrustLog trustLog,
      Clock clock) {
    this(player, log, pairedAgents, states, trustLog, clock, Transport.NETWORK);
  }

  RingService(
      BellPlayer player,
      BellLog log,
      PairedAgents pairedAgents,
      AgentStates states,
      TrustLog trustLog,
      Clock clock,
      Owner network) {
    this.network = network;
    this.states = states;
    this.trustLog = trustLog;
    this.player = player;
    this.log = log;
    this.pairedAgents = pairedAgents;
    this.clock = clock;
    streams =
        new AgentStreams<>(network, clock, player::canPlay, this::left, Connected::countDropped);
    singleBells = new FloodControl(clock.nanos());
  }

  public int agentCount() {
    return streams.count();
  }

  /** Tells every agent now whether the daemon can play. */
  public void announce() {
    streams.announce();
  }

  @Override
  public StreamObserver<AgentMessage> stream(StreamObserver<DaemonMessage> replies) {
    String fingerprint = PairingInterceptor.FINGERPRINT.get();
    return streams.open(
        replies,
        hello -> {
          Connected agent = connect(fingerprint, hello, new FloodControl(clock.nanos()));
          connected.add(agent);
          return agent;
        });
  }

  private void left(Connected agent) {
    connected.remove(agent);
    saw(agent, agent.state.sighting().address(), "");
  }

  /** From any thread: the agents that have a stream now. */
  List<Connected> connected() {
    return List.copyOf(connected);
  }

  @Override
  public void ringOnce(BellEvent bell, StreamObserver<BellOutcome> replies) {
    StreamObserver<BellOutcome> reply = Replies.tolerant(replies);
    try {
      connect(
              PairingInterceptor.FINGERPRINT.get(),
              Hello.newBuilder().setHost(Text.cut(bell.getAgentHost())).build(),
              singleBells)
          .ring(bell, outcome -> Replies.answer(reply, outcome));
    } catch (StatusException revoked) {
      reply.onError(revoked);
    }
  }

  @Override
  public void report(HookReport report, StreamObserver<BellOutcome> reply) {
    if (ReportedBell.rings(report)) {
      ringOnce(ReportedBell.of(report), reply);
    } else {
      Replies.answer(reply, BellOutcome.newBuilder().setFate(Fate.FATE_SILENT).build());
    }
  }

  @Override
  public void pair(PairRequest request, StreamObserver<PairReply> reply) {
    String address = Peer.current().address();
    String fingerprint = PairingInterceptor.FINGERPRINT.get();
    Replies.answerOn(
        pairing,
        reply,
        () -> {
          if (fingerprint == null) {
            throw new Failure("this address has no TLS, and needs no pairing");
          }
          String who = TrustLog.key(fingerprint) + " from " + address;
          try {
            String name = pairedAgents.admit(fingerprint, request);
            trustLog.note(TrustLog.Event.ENROLLED, name + ", " + who);
            states.of(fingerprint).saw(new AgentState.Sighting(clock.epochMillis(), address, ""));
            states.saveSightingsSoon();
            return PairReply.newBuilder().setName(name).build();
          } catch (Failure refusal) {
            trustLog.note(TrustLog.Event.REFUSED, who + ": " + refusal.getMessage());
            throw refusal;
          }
        });
  }

  /** Fails if the key has been revoked. A caller with no key gets {@code keylessFlood}. */
  private Connected connect(@Nullable String fingerprint, Hello hello, FloodControl keylessFlood)
      throws StatusException {
    Connected agent;
    if (fingerprint == null) {
      AgentState state = states.of(Caller.UNPAIRED + hello.getHost());
      agent =
          new Connected(
              new Caller(Caller.Trust.UNPAIRED, state, hello.getDisplay(), keylessFlood),
              state,
              null);
    } else {
      String name = pairedAgents.namesByKey().get(fingerprint);
      if (name == null) {
        throw PairingInterceptor.NOT_PAIRED.asException();
      }
      AgentState state = states.of(fingerprint);
      state.setName(name);
      FloodControl flood =
          floodByKey.computeIfAbsent(fingerprint, key -> new FloodControl(clock.nanos()));
      agent =
          new Connected(
              new Caller(Caller.Trust.PAIRED, state, hello.getDisplay(), flood),
              state,
              fingerprint);
    }
    saw(agent, Peer.current().address(), hello.getVersion());
    return agent;
  }

  /** An empty {@code version} leaves the one that is known. */
  private void saw(Connected agent, String address, String version) {
    agent.state.saw(
        new AgentState.Sighting(
            clock.epochMillis(),
            address,
            version.isEmpty()
                ? agent.state.sighting().version()
                : version.substring(0, Math.min(version.length(), 32))));
    if (agent.fingerprint != null) {
      states.saveSightingsSoon();
    }
  }

  void silence(AgentState agent) {
    player.silence(agent);
  }

  /**
   * Ends the streams of keys that are no longer paired, renames the rest, and returns once it has.
   */
  void followPairings() {
    // On the network thread, so that no hello is being answered meanwhile.
    CompletableFuture.runAsync(
            () -> {
              Map<String, String> paired = pairedAgents.namesByKey();
              floodByKey.keySet().retainAll(paired.keySet());
              for (AgentStream<Connected> stream : streams.all()) {
                Connected agent = stream.sink();
                if (agent != null && agent.fingerprint != null) {
                  String name = paired.get(agent.fingerprint);
                  if (name == null) {
                    stream.end(PairingInterceptor.NOT_PAIRED);
                  } else {
                    agent.state.setName(name);
                  }
                }
              }
            },
            network)
        .join();
  }
}
