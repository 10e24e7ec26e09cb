package belfry.soundd.room;

import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.Owner;
import belfry.common.Pools;
import belfry.common.Text;
import belfry.common.bell.AgentName;
import belfry.common.bell.BellLog;
import belfry.common.bell.NewsRetrier;
import belfry.common.bell.ReportedBell;
import belfry.common.rpc.AgentStream;
import belfry.common.rpc.AgentStreams;
import belfry.common.rpc.NewsCopies;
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
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The Ring service of a daemon: it takes bells from agents, and pairs new ones. The network thread
 * owns its state, and gRPC calls it there.
 */
public final class RingService extends RingGrpc.RingImplBase {
  private static final int MAX_WAITING_PAIRINGS = 256;
  private static final int MAX_VERSION_LENGTH = 32;

  /** One agent's share of the daemon. */
  private record Limits(FloodControl flood, NewsRetrier retrier) {}

  private final BellPlayer player;
  private final BellLog log;
  private final PairedAgents pairedAgents;
  private final AgentStates states;
  private final TrustLog trustLog;
  private final Clock clock;
  private final Owner network;
  private final AgentStreams<ConnectedAgent> streams;
  private final NewsCopies copies;
  private final RoomJobs jobs;

  /** The agents that have a stream. The set is concurrent because {@link Room} reads it. */
  private final Set<ConnectedAgent> connected = ConcurrentHashMap.newKeySet();

  /** However many streams a key opens, they share the limits of one agent. */
  private final Map<String, Limits> limitsByKey = new HashMap<>();

  /** RingOnce calls with no key cannot be told apart, so they share the limits of one agent. */
  private final Limits singleBells;

  /** Pairing writes files, and any stranger can ask for it, so it has a pool of its own. */
  private final Executor pairing = Pools.work(1, MAX_WAITING_PAIRINGS);

  /** On the process's network thread. */
  public RingService(
      BellPlayer player,
      BellLog log,
      PairedAgents pairedAgents,
      AgentStates states,
      TrustLog trustLog,
      JobsPage page,
      Clock clock) {
    this(player, log, pairedAgents, states, trustLog, page, clock, Transport.NETWORK);
  }

  RingService(
      BellPlayer player,
      BellLog log,
      PairedAgents pairedAgents,
      AgentStates states,
      TrustLog trustLog,
      JobsPage page,
      Clock clock,
      Owner network) {
    this.player = player;
    this.log = log;
    this.pairedAgents = pairedAgents;
    this.states = states;
    this.trustLog = trustLog;
    this.clock = clock;
    this.network = network;
    streams =
        new AgentStreams<>(
            network, clock, player::canPlay, this::left, ConnectedAgent::countDropped);
    jobs = new RoomJobs(streams, page, network, clock);
    streams.setPage(jobs);
    copies = new NewsCopies(network);
    singleBells = newLimits();
  }

  /** From any thread. */
  public int agentCount() {
    return streams.count();
  }

  /** From any thread: tells every agent now whether the daemon can play. */
  public void announce() {
    streams.announce();
  }

  @Override
  public StreamObserver<AgentMessage> stream(StreamObserver<DaemonMessage> replies) {
    String fingerprint = PairingInterceptor.FINGERPRINT.get();
    return streams.open(
        replies,
        hello -> {
          ConnectedAgent agent = connect(fingerprint, hello, newLimits());
          connected.add(agent);
          return agent;
        });
  }

  @Override
  public void ringOnce(BellEvent bell, StreamObserver<BellOutcome> replies) {
    StreamObserver<BellOutcome> call = Replies.tolerant(replies);
    asCaller(
        bell.getAgentHost(),
        call,
        agent -> agent.ring(bell, Replies.toRingOnce(bell, call, network)));
  }

  @Override
  public void report(HookReport report, StreamObserver<BellOutcome> reply) {
    StreamObserver<BellOutcome> call = Replies.tolerant(reply);
    asCaller(
        report.getHost(),
        call,
        agent -> {
          if (ReportedBell.rings(report)) {
            agent.ring(ReportedBell.of(report), Replies.toReport(call, network));
          } else {
            jobs.reported(agent, report);
            Replies.answer(call, BellOutcome.newBuilder().setFate(Fate.FATE_SILENT).build());
          }
        });
  }

  @Override
  public void pair(PairRequest request, StreamObserver<PairReply> reply) {
    String address = Peer.current().address();
    String fingerprint = PairingInterceptor.FINGERPRINT.get();
    Replies.answerOn(pairing, reply, () -> enrol(fingerprint, address, request));
  }

  /** From any thread: the agents that have a stream now. */
  List<ConnectedAgent> connected() {
    return List.copyOf(connected);
  }

  /** From any thread. */
  boolean isFrozen(ConnectedAgent agent) {
    return jobs.isFrozen(agent);
  }

  /** From any thread: fades out that agent's sounds. */
  void silence(AgentState agent) {
    player.silence(agent);
  }

  /**
   * Ends the streams of keys that are no longer paired, and gives the others their present names.
   * It waits for the network thread to do so, and therefore must not be called there.
   */
  void followPairings() {
    CompletableFuture.runAsync(() -> follow(pairedAgents.namesByKey()), network).join();
  }

  /** For a call that has no stream. */
  private void asCaller(String host, StreamObserver<?> call, Consumer<ConnectedAgent> work) {
    Hello hello = Hello.newBuilder().setHost(Text.cut(host)).build();
    try {
      work.accept(connect(PairingInterceptor.FINGERPRINT.get(), hello, singleBells));
    } catch (StatusException revoked) {
      call.onError(revoked);
    }
  }

  private void follow(Map<String, String> namesByKey) {
    limitsByKey.keySet().retainAll(namesByKey.keySet());
    for (AgentStream<ConnectedAgent> stream : streams.all()) {
      ConnectedAgent agent = stream.sink();
      if (agent == null || agent.fingerprint == null) {
        continue;
      }
      String name = namesByKey.get(agent.fingerprint);
      if (name == null) {
        stream.end(PairingInterceptor.NOT_PAIRED);
      } else {
        agent.state.setName(name);
      }
    }
  }

  /** Runs in the pairing pool. */
  private PairReply enrol(@Nullable String fingerprint, String address, PairRequest request) {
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
  }

  /** Fails if the key has been revoked. A caller with no key is limited by {@code keyless}. */
  private ConnectedAgent connect(@Nullable String fingerprint, Hello hello, Limits keyless)
      throws StatusException {
    network.check();
    AgentState state;
    Caller caller;
    Limits limits = keyless;
    if (fingerprint == null) {
      state = states.of(Caller.UNPAIRED + hello.getHost());
      caller = new Caller(AgentName.Source.UNPAIRED, state, hello.getDisplay(), limits.flood());
    } else {
      String name = pairedAgents.namesByKey().get(fingerprint);
      if (name == null) {
        throw PairingInterceptor.NOT_PAIRED.asException();
      }
      state = states.of(fingerprint);
      state.setName(name);
      limits = limitsByKey.computeIfAbsent(fingerprint, key -> newLimits());
      caller = new Caller(AgentName.Source.PAIRED, state, hello.getDisplay(), limits.flood());
    }
    ConnectedAgent agent =
        new ConnectedAgent(
            caller, state, fingerprint, player, copies, limits.retrier(), log, jobs, clock);
    // RingOnce gives no version, and must not wipe out the one that is known.
    String version = hello.getVersion().isEmpty() ? state.sighting().version() : hello.getVersion();
    saw(agent, Peer.current().address(), version);
    return agent;
  }

  private Limits newLimits() {
    return new Limits(new FloodControl(clock.nanos()), new NewsRetrier(network, clock));
  }

  private void left(ConnectedAgent agent) {
    connected.remove(agent);
    jobs.left(agent);
    AgentState.Sighting last = agent.state.sighting();
    saw(agent, last.address(), last.version());
  }

  private void saw(ConnectedAgent agent, String address, String version) {
    String shortVersion = version.substring(0, Math.min(version.length(), MAX_VERSION_LENGTH));
    agent.state.saw(new AgentState.Sighting(clock.epochMillis(), address, shortVersion));
    if (agent.fingerprint != null) {
      states.saveSightingsSoon();
    }
  }
}
