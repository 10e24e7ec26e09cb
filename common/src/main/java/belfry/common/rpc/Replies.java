package belfry.common.rpc;

import belfry.common.Failure;
import belfry.common.Scheduler;
import belfry.common.bell.BellSink;
import belfry.common.bell.News;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Ways to answer a gRPC call. */
public final class Replies {
  /** This is less than the five seconds for which bellctl waits. */
  static final int RING_ONCE_MILLIS = 3500;

  /** This is less than the second after which belfry-ring takes its report for lost. */
  static final int REPORT_MILLIS = 500;

  private Replies() {}

  /** Returns what takes the outcome of a call of RingOnce. News may be answered as pending. */
  public static Consumer<BellOutcome> toRingOnce(
      BellEvent bell, StreamObserver<BellOutcome> reply, Scheduler timer) {
    return News.is(bell)
        ? orPending(BellSink.outcome(bell, Fate.FATE_PENDING), RING_ONCE_MILLIS, reply, timer)
        : outcome -> answer(reply, outcome);
  }

  /** Returns what takes the outcome of a call of Report, which may be answered as pending. */
  public static Consumer<BellOutcome> toReport(StreamObserver<BellOutcome> reply, Scheduler timer) {
    BellOutcome pending = BellOutcome.newBuilder().setFate(Fate.FATE_PENDING).build();
    return orPending(pending, REPORT_MILLIS, reply, timer);
  }

  /** News can take a minute to get its fate, and no caller waits that long. */
  private static Consumer<BellOutcome> orPending(
      BellOutcome pending, int millis, StreamObserver<BellOutcome> reply, Scheduler timer) {
    // The outcome comes on any thread, and races with the timer.
    AtomicBoolean answered = new AtomicBoolean();
    Consumer<BellOutcome> once =
        outcome -> {
          if (!answered.getAndSet(true)) {
            answer(reply, outcome);
          }
        };
    timer.after(millis, () -> once.accept(pending));
    return once;
  }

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
