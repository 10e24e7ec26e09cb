package belfry.soundd.web;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.common.Failure;
import belfry.common.bell.BellLog;
import belfry.common.bell.BellSink;
import belfry.common.bell.JobList;
import belfry.common.rpc.transport.Transport;
import belfry.v1.AssignedSound;
import belfry.v1.ControlGrpc;
import belfry.v1.ListSoundsRequest;
import belfry.v1.SoundInfo;
import belfry.v1.SoundList;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The daemon or the seat that a page shows and controls. A page's commands call the same Control
 * service that bellctl calls.
 *
 * @param service the service that answers bellctl
 * @param samples takes the bells with which the user tries a sound
 * @param jobs gives the latest jobs
 * @param isSeat whether it is an agent's, and so has no machines but its own
 */
public record Controls(
    ControlGrpc.AsyncService service,
    BellLog log,
    BellSink samples,
    Supplier<JobList> jobs,
    boolean isSeat) {
  private static final int LIMIT_SECONDS = 60;

  /**
   * Calls one of the service's methods on the network thread, as gRPC would, and waits for the
   * answer. Throws a {@link Failure} if the service refuses.
   */
  static <Q, A> A call(BiConsumer<Q, StreamObserver<A>> method, Q request) {
    CompletableFuture<A> answer = new CompletableFuture<>();
    StreamObserver<A> reply =
        new StreamObserver<>() {
          @Override
          public void onNext(A value) {
            answer.complete(value);
          }

          @Override
          public void onError(Throwable refusal) {
            answer.completeExceptionally(
                new Failure(String.valueOf(Status.fromThrowable(refusal).getDescription())));
          }

          @Override
          public void onCompleted() {}
        };
    Transport.NETWORK.execute(() -> method.accept(request, reply));
    try {
      return answer.get(LIMIT_SECONDS, SECONDS);
    } catch (ExecutionException refused) {
      throw new Failure(Failure.reason(refused));
    } catch (TimeoutException e) {
      throw new Failure("the daemon does not answer");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Failure("the daemon is stopping");
    }
  }

  /**
   * The assignments, and the sounds that a page may offer. A theme's sound is left out if a file
   * has taken its name, since that name would play the file.
   */
  SoundList sounds() {
    SoundList list = call(service::listSounds, ListSoundsRequest.getDefaultInstance());
    List<SoundInfo> all = list.getSoundsList();
    Stream<String> files =
        all.stream()
            .filter(sound -> sound.getSource().equals("directory"))
            .map(sound -> sound.getName().replaceFirst("\\.[^.]*$", ""));
    Stream<String> assigned =
        list.getAssignmentsList().stream()
            .filter(it -> it.getAgent().isEmpty())
            .map(AssignedSound::getName);
    Set<String> taken =
        Stream.concat(files, assigned)
            .map(name -> name.toLowerCase(Locale.ROOT))
            .collect(Collectors.toSet());
    List<SoundInfo> offered =
        all.stream()
            .filter(
                sound ->
                    sound.getSource().equals("directory")
                        || !taken.contains(sound.getName().toLowerCase(Locale.ROOT)))
            .toList();
    return list.toBuilder().clearSounds().addAllSounds(offered).build();
  }
}
