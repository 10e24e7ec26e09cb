package belfry.rig;

import belfry.common.paths.Address;
import belfry.common.paths.Sockets;
import belfry.common.rpc.transport.Transport;
import belfry.v1.ControlGrpc;
import belfry.v1.DaemonStatus;
import belfry.v1.Fate;
import belfry.v1.FateCount;
import belfry.v1.HistoryEntry;
import belfry.v1.HistoryRequest;
import belfry.v1.StatusRequest;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.netty.shaded.io.netty.channel.unix.DomainSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Asks a daemon of the rig over its control socket. */
public final class ControlClient implements AutoCloseable {
  private final ManagedChannel channel;

  private ControlClient(Path socket) {
    channel = Transport.channel(new DomainSocketAddress(socket.toString()), null);
  }

  public static ControlClient ofSoundd(Rig rig) {
    return rig.own(new ControlClient(rig.home.resolve("run/belfry/soundd.control")));
  }

  public static ControlClient ofSpareSoundd(Rig rig, Child daemon) {
    return rig.own(
        new ControlClient(rig.home.resolve("run/belfry/soundd-" + daemon.pid() + ".control")));
  }

  public static ControlClient ofDisplay(Rig rig, String display) {
    return rig.own(
        new ControlClient(rig.home.resolve("run/belfry/x" + display.substring(1) + ".control")));
  }

  /** The one that bellctl would ask: this display's agent, one with no display, or soundd. */
  public static ControlClient ofSeat(Rig rig) {
    Path directory = Path.of(rig.environment.get("XDG_RUNTIME_DIR"), "belfry");
    Path socket =
        Stream.of(
                Sockets.seat(Objects.requireNonNullElse(rig.display(), "")),
                Sockets.NO_DISPLAY,
                "soundd")
            .map(name -> directory.resolve(name + Sockets.CONTROL_SUFFIX))
            .filter(path -> new Address.Unix(path).isLive())
            .findFirst()
            .orElseThrow(
                () -> new AssertionError("no agent or daemon has a socket in " + directory));
    return rig.own(new ControlClient(socket));
  }

  public DaemonStatus status() {
    return stub().getStatus(StatusRequest.getDefaultInstance());
  }

  public long count(Fate fate) {
    return status().getBellsList().stream()
        .filter(count -> count.getFate() == fate)
        .mapToLong(FateCount::getCount)
        .sum();
  }

  public long total() {
    return status().getBellsList().stream().mapToLong(FateCount::getCount).sum();
  }

  public List<HistoryEntry> history() {
    List<HistoryEntry> entries = new ArrayList<>();
    stub().history(HistoryRequest.getDefaultInstance()).forEachRemaining(entries::add);
    return entries;
  }

  /** Gains each bell from now on. */
  public Queue<HistoryEntry> follow() {
    Queue<HistoryEntry> entries = new ConcurrentLinkedQueue<>();
    ClientCall<HistoryRequest, HistoryEntry> call =
        channel.newCall(ControlGrpc.getHistoryMethod(), CallOptions.DEFAULT);
    call.start(
        new ClientCall.Listener<>() {
          @Override
          public void onMessage(HistoryEntry entry) {
            entries.add(entry);
          }
        },
        new Metadata());
    call.request(Integer.MAX_VALUE);
    call.sendMessage(HistoryRequest.newBuilder().setFollow(true).build());
    call.halfClose();
    return entries;
  }

  @Override
  public void close() {
    channel.shutdownNow();
  }

  private ControlGrpc.ControlBlockingStub stub() {
    return ControlGrpc.newBlockingStub(channel)
        .withDeadlineAfter(Await.LIMIT_NANOS, TimeUnit.NANOSECONDS);
  }
}
