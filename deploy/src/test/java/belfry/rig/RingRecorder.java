package belfry.rig;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.paths.Address;
import belfry.common.rpc.transport.GrpcListener;
import belfry.common.rpc.transport.Transport;
import belfry.v1.BellOutcome;
import belfry.v1.HookReport;
import belfry.v1.RingGrpc;
import io.grpc.ManagedChannel;
import io.grpc.stub.StreamObserver;
import java.net.SocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/**
 * Takes belfry-ring's reports on a socket in an agent's place, and keeps each just as it was sent.
 */
public final class RingRecorder extends RingGrpc.RingImplBase {
  private final BlockingQueue<HookReport> bells = new LinkedBlockingQueue<>();

  /** Listens where the rig's first agent would. */
  public static RingRecorder asAgent(Rig rig) {
    return at(rig, "run/belfry/agent.ring");
  }

  public static RingRecorder at(Rig rig, String relative) {
    Path socket = rig.home.resolve(relative);
    Rig.unchecked(() -> Files.createDirectories(socket.getParent()));
    RingRecorder recorder = new RingRecorder();
    rig.own(GrpcListener.on(new Address.Unix(socket), recorder.bindService()));
    recorder.warmUp(socket);
    return recorder;
  }

  /** belfry-ring gives up after a second, and a JVM's first call may take that long. */
  private void warmUp(Path socket) {
    SocketAddress address = Rig.unchecked(() -> Transport.resolve(new Address.Unix(socket))).get(0);
    ManagedChannel channel = Transport.channel(address, null);
    RingGrpc.newBlockingStub(channel).report(HookReport.getDefaultInstance());
    channel.shutdownNow();
    bells.clear();
  }

  @Override
  public void report(HookReport report, StreamObserver<BellOutcome> reply) {
    bells.add(report);
    reply.onNext(BellOutcome.getDefaultInstance());
    reply.onCompleted();
  }

  public HookReport next() {
    return requireNonNull(Rig.unchecked(() -> bells.poll(30, SECONDS)), "no bell came");
  }

  /** The next bell's name, kind and status, as in "make failed 2", without those that it lacks. */
  public String nextInWords() {
    HookReport bell = next();
    String status = bell.hasExitStatus() ? " " + bell.getExitStatus() : "";
    return (bell.getCommand() + " " + bell.getKind() + status).strip();
  }
}
