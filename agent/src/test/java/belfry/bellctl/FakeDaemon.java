package belfry.bellctl;

import belfry.common.options.Command;
import belfry.common.paths.Address;
import belfry.common.rpc.transport.GrpcListener;
import belfry.v1.BellOutcome;
import belfry.v1.ControlGrpc;
import belfry.v1.DaemonStatus;
import belfry.v1.Fate;
import belfry.v1.RingGrpc;
import com.google.protobuf.Message;
import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.ServiceDescriptor;
import io.grpc.Status;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * An agent or a soundd as bellctl sees it: the Control and Ring services on a Unix socket. It keeps
 * each request, and gives the replies that the test has chosen, or else an empty one.
 */
public final class FakeDaemon implements AutoCloseable {
  private final Address.Unix socket;
  private final List<Object> requests = new CopyOnWriteArrayList<>();
  private final Map<MethodDescriptor<?, ?>, List<Message>> replies = new ConcurrentHashMap<>();
  private final Map<MethodDescriptor<?, ?>, Status> refusals = new ConcurrentHashMap<>();
  private final DaemonStatus.Builder status =
      DaemonStatus.newBuilder().setVersion(Command.version()).setVolume(100);
  private final GrpcListener listener;

  FakeDaemon(Address.Unix socket) {
    this.socket = socket;
    withStatus(unchanged -> {});
    givesBells(Fate.FATE_PLAYED);
    listener =
        GrpcListener.on(
            socket,
            serve(ControlGrpc.getServiceDescriptor()),
            serve(RingGrpc.getServiceDescriptor()));
  }

  public Address.Unix socket() {
    return socket;
  }

  public FakeDaemon withStatus(Consumer<DaemonStatus.Builder> change) {
    change.accept(status);
    return answers(ControlGrpc.getGetStatusMethod(), status);
  }

  public FakeDaemon givesBells(Fate fate) {
    String sound = fate == Fate.FATE_PLAYED ? "ding.wav" : "";
    return answers(
        RingGrpc.getRingOnceMethod(), BellOutcome.newBuilder().setFate(fate).setSound(sound));
  }

  /** A method that streams may have any number of replies. */
  public FakeDaemon answers(MethodDescriptor<?, ?> method, Message.Builder... newReplies) {
    replies.put(method, Stream.of(newReplies).map(Message.Builder::build).toList());
    return this;
  }

  /** Fails the call as a daemon does when it has words for the user. */
  public FakeDaemon refuses(MethodDescriptor<?, ?> method, String words) {
    return refuses(method, Status.FAILED_PRECONDITION.withDescription(words));
  }

  public FakeDaemon refuses(MethodDescriptor<?, ?> method, Status refusal) {
    refusals.put(method, refusal);
    return this;
  }

  /** The requests of that type so far, in order. */
  public <T> List<T> received(Class<T> type) {
    return requests.stream().filter(type::isInstance).map(type::cast).toList();
  }

  @Override
  public void close() {
    listener.close();
  }

  private ServerServiceDefinition serve(ServiceDescriptor service) {
    ServerServiceDefinition.Builder definition = ServerServiceDefinition.builder(service);
    service.getMethods().forEach(method -> add(method, definition));
    return definition.build();
  }

  private <Q, R> void add(MethodDescriptor<Q, R> method, ServerServiceDefinition.Builder service) {
    service.addMethod(
        method,
        ServerCalls.asyncServerStreamingCall(
            (request, caller) -> {
              requests.add(request);
              reply(method, caller);
            }));
  }

  private <R> void reply(MethodDescriptor<?, R> method, StreamObserver<R> caller) {
    if (refusals.containsKey(method)) {
      caller.onError(refusals.get(method).asRuntimeException());
      return;
    }
    for (Message reply : replies.getOrDefault(method, List.of())) {
      caller.onNext(method.parseResponse(reply.toByteString().newInput()));
    }
    if (!replies.containsKey(method) && method.getType().serverSendsOneMessage()) {
      caller.onNext(method.parseResponse(InputStream.nullInputStream()));
    }
    caller.onCompleted();
  }
}
