package belfry.bench;

import belfry.common.paths.Address;
import belfry.common.rpc.transport.GrpcListener;
import belfry.common.rpc.transport.Transport;
import belfry.common.trust.Identity;
import belfry.v1.AgentMessage;
import belfry.v1.BellEvent;
import belfry.v1.DaemonMessage;
import belfry.v1.RingGrpc;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Semaphore;

/**
 * The least that an agent under TLS could be. It holds a gRPC server on a Unix socket and one
 * stream under TLS. At a line of input it sends empty bells down that stream, each after the last
 * one's answer. {@link Floor} runs it.
 */
public final class FloorProgram extends ClientCall.Listener<DaemonMessage> {
  private final Semaphore answers = new Semaphore(0);

  private FloorProgram() {}

  /** The arguments are the peer's address, a name for its files, and the number of bells. */
  public static void main(String[] arguments) throws IOException {
    GrpcListener.on(
        new Address.Unix(Path.of(arguments[1] + ".socket")),
        new RingGrpc.RingImplBase() {}.bindService());
    ManagedChannel channel =
        Transport.channel(
            Transport.resolve(Address.parse(arguments[0])).get(0),
            new Identity(Path.of(arguments[1] + ".key")).clientTls(fingerprint -> true));
    var stream = channel.newCall(RingGrpc.getStreamMethod(), CallOptions.DEFAULT);
    FloorProgram listener = new FloorProgram();
    stream.start(listener, new Metadata());
    stream.request(Integer.MAX_VALUE);
    listener.ring(stream, 1);
    System.out.println("connected");
    System.in.read();
    listener.ring(stream, Integer.parseInt(arguments[2]));
    System.out.println("rung");
    System.in.read();
    System.exit(0);
  }

  private void ring(ClientCall<AgentMessage, DaemonMessage> stream, int bells) {
    for (int i = 0; i < bells; i++) {
      stream.sendMessage(AgentMessage.newBuilder().setBell(BellEvent.getDefaultInstance()).build());
      answers.acquireUninterruptibly();
    }
  }

  @Override
  public void onMessage(DaemonMessage message) {
    answers.release();
  }
}
