package belfry.common.rpc;

import belfry.common.Failure;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;

/** Ways to answer a gRPC call. */
public final class Replies {
  private Replies() {}

  public static <T> void answer(StreamObserver<T> reply, T value) {
    reply.onNext(value);
    reply.onCompleted();
  }

  /** Answers with the result of work that may block, and so must leave the network thread. */
  public static <T> void answerOn(Executor pool, StreamObserver<T> replies, Supplier<T> work) {
    // The web page calls the service directly, so its observer is not one of gRPC's.
    StreamObserver<T> reply =
        replies instanceof ServerCallStreamObserver<T> ? tolerant(replies) : replies;
    runOn(pool, reply, () -> answer(reply, work.get()));
  }

  /** Runs a task that answers a call. If it throws a {@link Failure}, the call fails with that. */
  static void runOn(Executor pool, StreamObserver<?> reply, Runnable task) {
    try {
      pool.execute(
          () -> {
            try {
              task.run();
            } catch (Failure failure) {
              fail(reply, Status.FAILED_PRECONDITION, failure.getMessage());
            }
          });
    } catch (RejectedExecutionException e) {
      fail(reply, Status.RESOURCE_EXHAUSTED, "the daemon is busy; try again");
    }
  }

  private static void fail(StreamObserver<?> reply, Status status, String message) {
    reply.onError(status.withDescription(message).asRuntimeException());
  }

  /** Makes it harmless to reply to a caller that has left. gRPC would otherwise throw. */
  public static <T> ServerCallStreamObserver<T> tolerant(StreamObserver<T> replies) {
    ServerCallStreamObserver<T> call = (ServerCallStreamObserver<T>) replies;
    call.setOnCancelHandler(() -> {});
    return call;
  }
}
