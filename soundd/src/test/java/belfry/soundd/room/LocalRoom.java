package belfry.soundd.room;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Clock;
import belfry.common.bell.BellLog;
import belfry.common.bell.JobList;
import belfry.common.bell.Mute;
import belfry.common.bell.SoundCatalog;
import belfry.common.paths.Address;
import belfry.common.rpc.transport.Transport;
import belfry.common.trust.Identity;
import belfry.common.trust.PairingCode;
import belfry.soundd.admit.Admission;
import belfry.soundd.admit.BellPlayer;
import belfry.soundd.mix.Playback;
import belfry.soundd.output.OutputSpec;
import belfry.soundd.sounds.ClipStore;
import belfry.soundd.sounds.Library;
import belfry.soundd.sounds.Shaping;
import belfry.soundd.sounds.Theme;
import belfry.v1.AgentInfo;
import belfry.v1.AssignRequest;
import belfry.v1.Assignment;
import belfry.v1.BellEvent;
import belfry.v1.CheckSoundRequest;
import belfry.v1.ControlGrpc;
import belfry.v1.DaemonStatus;
import belfry.v1.Fate;
import belfry.v1.FateCount;
import belfry.v1.HistoryEntry;
import belfry.v1.HistoryRequest;
import belfry.v1.Invitation;
import belfry.v1.InviteRequest;
import belfry.v1.ListAgentsRequest;
import belfry.v1.PairRequest;
import belfry.v1.RingGrpc;
import belfry.v1.SoundList;
import belfry.v1.StatusRequest;
import belfry.v1.Synthesis;
import belfry.v1.UnassignRequest;
import belfry.v1.Unassignment;
import belfry.v1.WebLinks;
import belfry.v1.WebLinksRequest;
import io.grpc.Attributes;
import io.grpc.Grpc;
import io.grpc.ManagedChannel;
import io.grpc.ServerInterceptors;
import io.grpc.ServerTransportFilter;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.security.cert.Certificate;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import javax.net.ssl.SSLSession;

/**
 * A daemon's room, served in process on the real network thread. Its player is real, and plays to
 * the null output. The rest of the daemon only notes what is asked of it.
 */
final class LocalRoom implements AutoCloseable, Clock {
  static final String DAEMON_KEY = "ab".repeat(32);

  final List<String> askedOfDaemon = new CopyOnWriteArrayList<>();
  final Pairings pairings;
  final Room room;
  private final Path state;
  private final AtomicLong skippedMillis = new AtomicLong();
  private final Deque<Runnable> closers = new ArrayDeque<>();
  private final BellLog log = new BellLog(this);
  private final RingService ring;
  private final PairingInterceptor pairedOnly;
  private final ManagedChannel owner;

  LocalRoom(Path state) {
    this.state = state;
    Mute mute = new Mute(this);
    PairedAgents paired = new PairedAgents(state, () -> epochMillis() / 1000);
    // Its timer never fires, so sightings are saved only at the close.
    AgentStates states = new AgentStates(state, (millis, task) -> () -> {}, Runnable::run);
    closers.push(states::close);
    TrustLog trustLog = new TrustLog(this);
    Renames renames = new Renames(state);
    ring =
        new RingService(
            startPlayer(mute),
            log,
            paired,
            states,
            trustLog,
            new NoPage(),
            this,
            Transport.NETWORK);
    pairings = new Pairings(paired, ring, trustLog);
    room = new Room(paired, states, ring, renames, trustLog, this);
    pairedOnly = new PairingInterceptor(paired, trustLog);
    ControlService control =
        new ControlService(new RestOfDaemon(), mute, log, pairings, room, renames);
    owner = connect(server -> server.addService(control).addService(ring));
    room.reload();
  }

  /** The same, with a listener that agents can be invited to. */
  static LocalRoom listening(Path state) {
    LocalRoom local = new LocalRoom(state);
    local.pairings.offerAt(new Address.Tcp("tower", 16007), false, DAEMON_KEY, () -> true);
    return local;
  }

  ControlGrpc.ControlBlockingStub control() {
    return ControlGrpc.newBlockingStub(owner).withDeadlineAfter(30, SECONDS);
  }

  /** A channel to a listener with no TLS. */
  ManagedChannel plain() {
    return owner;
  }

  /** A channel to the TLS listener, from the machine that has the key of that name. */
  ManagedChannel machine(String keyName) {
    Certificate[] chain = {new Identity(state.resolve(keyName + ".key")).certificate()};
    SSLSession session =
        (SSLSession)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {SSLSession.class},
                (self, method, arguments) -> chain);
    ServerTransportFilter showKey =
        new ServerTransportFilter() {
          @Override
          public Attributes transportReady(Attributes attributes) {
            return attributes.toBuilder().set(Grpc.TRANSPORT_ATTR_SSL_SESSION, session).build();
          }
        };
    return connect(
        server ->
            server
                .addTransportFilter(showKey)
                .addService(ServerInterceptors.intercept(ring, pairedOnly)));
  }

  /** A channel to the TLS listener that shows no key at all. */
  ManagedChannel machineWithNoKey() {
    return connect(server -> server.addService(ServerInterceptors.intercept(ring, pairedOnly)));
  }

  Invitation invite(boolean fleet) {
    return control().invite(InviteRequest.newBuilder().setFleet(fleet).build());
  }

  /** A new machine, paired under that name. */
  ManagedChannel paired(String name) {
    ManagedChannel machine = machine(name);
    pair(machine, invite(false), name);
    return machine;
  }

  /** Returns the name that the machine got. */
  static String pair(ManagedChannel machine, Invitation invitation, String name) {
    PairRequest request =
        PairRequest.newBuilder()
            .setSecret(PairingCode.parse(invitation.getCode()).secret())
            .setName(name)
            .build();
    return RingGrpc.newBlockingStub(machine).withDeadlineAfter(30, SECONDS).pair(request).getName();
  }

  static Fate ringOnce(ManagedChannel machine, BellEvent.Builder bell) {
    return RingGrpc.newBlockingStub(machine)
        .withDeadlineAfter(30, SECONDS)
        .ringOnce(bell.build())
        .getFate();
  }

  static Fate ringOnce(ManagedChannel machine, String program) {
    return ringOnce(machine, BellEvent.newBuilder().setClientClass(program));
  }

  List<AgentInfo> agents() {
    return control().listAgents(ListAgentsRequest.getDefaultInstance()).getAgentsList();
  }

  /** An empty {@code agent} means every one. */
  List<HistoryEntry> history(String agent) {
    List<HistoryEntry> entries = new ArrayList<>();
    control()
        .history(HistoryRequest.newBuilder().setAgent(agent).build())
        .forEachRemaining(entries::add);
    return entries;
  }

  long count(Fate fate) {
    return log.counts().stream()
        .filter(bells -> bells.getFate() == fate)
        .mapToLong(FateCount::getCount)
        .sum();
  }

  /** Moves the room's clock ahead of the real one. */
  void skip(long millis) {
    skippedMillis.addAndGet(millis);
  }

  @Override
  public long nanos() {
    return Clock.SYSTEM.nanos() + MILLISECONDS.toNanos(skippedMillis.get());
  }

  @Override
  public long epochMillis() {
    return Clock.SYSTEM.epochMillis() + skippedMillis.get();
  }

  @Override
  public void close() {
    while (!closers.isEmpty()) {
      closers.pop().run();
    }
  }

  private BellPlayer startPlayer(Mute mute) {
    Playback playback =
        new Playback(() -> OutputSpec.parse("null").open(false), this, Transport.NETWORK);
    ClipStore clips = new ClipStore();
    clips.reset(1 << 20, new Shaping(true, false));
    Admission admission = new Admission(this, ZoneId::systemDefault, mute::covers);
    BellPlayer player = new BellPlayer(admission, clips, playback, this);
    Library tones =
        new Library(state.resolve("sounds"), Theme.installed("none"), Synthesis.SYNTHESIS_TONE);
    player.configure(new BellPlayer.Setup(tones, 100));
    playback.start(() -> {});
    playback.awaitFirstAttempt();
    closers.push(playback::close);
    closers.push(clips::close);
    return player;
  }

  private ManagedChannel connect(UnaryOperator<InProcessServerBuilder> setUp) {
    String name = InProcessServerBuilder.generateName();
    InProcessServerBuilder builder = InProcessServerBuilder.forName(name);
    try {
      closers.push(setUp.apply(builder.executor(Transport.NETWORK)).build().start()::shutdownNow);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    ManagedChannel channel = InProcessChannelBuilder.forName(name).directExecutor().build();
    closers.push(channel::shutdownNow);
    return channel;
  }

  private final class RestOfDaemon implements ControlService.Backend, SoundCatalog {
    @Override
    public DaemonStatus status(StatusRequest request) {
      return DaemonStatus.newBuilder().setAgents(ring.agentCount()).build();
    }

    @Override
    public void reload() {
      askedOfDaemon.add("reload");
    }

    @Override
    public SoundCatalog catalog() {
      return this;
    }

    @Override
    public void setVolume(int volume) {
      askedOfDaemon.add("volume " + volume);
    }

    @Override
    public WebLinks webLinks(WebLinksRequest request) {
      return WebLinks.getDefaultInstance();
    }

    @Override
    public SoundList list() {
      return SoundList.getDefaultInstance();
    }

    @Override
    public Assignment assign(AssignRequest request) {
      askedOfDaemon.add("assign for \"" + request.getAgent() + "\"");
      return Assignment.getDefaultInstance();
    }

    @Override
    public Unassignment unassign(UnassignRequest request) {
      askedOfDaemon.add("unassign for \"" + request.getAgent() + "\"");
      return Unassignment.getDefaultInstance();
    }

    @Override
    public void check(CheckSoundRequest request) {
      askedOfDaemon.add("check " + request.getSound());
    }

    @Override
    public void renameAgent(String name, String newName) {
      askedOfDaemon.add("move the sounds of " + name + " to " + newName);
    }
  }

  private static final class NoPage implements JobsPage {
    @Override
    public boolean isServed() {
      return false;
    }

    @Override
    public void showJobs(JobList jobs) {}
  }
}
