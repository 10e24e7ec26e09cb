package belfry.common.rpc;

import belfry.common.Failure;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;

/** Answers to unary calls. */
public final class Replies {
  private Replies() {}

  public static <T> void answer(StreamObserver<T> reply, T value) {
    reply.onNext(value);
    reply.onCompleted();
  }

  /** For work that may block, and so must leave the network thread. */
  public static <T> void answerOn(Executor executor, StreamObserver<T> replies, Supplier<T> work) {
    // The web page calls in this process, with no gRPC call behind its observer.
    StreamObserver<T> reply =
        replies instanceof ServerCallStreamObserver<T> ? tolerant(replies) : replies;
    try {
      executor.execute(
          () -> {
            try {
              answer(reply, work.get());
            } catch (Failure failure) {
              fail(reply, failure);
            }
          });
    } catch (RejectedExecutionException e) {
      reply.onError(
          Status.RESOURCE_EXHAUSTED
              .withDescription("the daemon is busy; try again")
              .asRuntimeException());
    }
  }

  static void fail(StreamObserver<?> reply, Failure failure) {
    reply.onError(
        Status.FAILED_PRECONDITION.withDescription(failure.getMessage()).asRuntimeException());
  }

  /** With no cancel handler, a reply to a caller that has left would throw. */
  public static <T> ServerCallStreamObserver<T> tolerant(StreamObserver<T> replies) {
    ServerCallStreamObserver<T> call = (ServerCallStreamObserver<T>) replies;
    call.setOnCancelHandler(() -> {});
    return call;
  }
}
