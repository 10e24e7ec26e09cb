package belfry.agent.speaker.link;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.Clock;
import belfry.common.bell.BellSink;
import belfry.common.paths.Address;
import belfry.common.rpc.AgentStreams;
import belfry.common.rpc.transport.GrpcListener;
import belfry.v1.AgentMessage;
import belfry.v1.BellEvent;
import belfry.v1.DaemonMessage;
import belfry.v1.Fate;
import belfry.v1.Hello;
import belfry.v1.RingGrpc;
import io.grpc.stub.StreamObserver;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against a daemon's end of the stream, on a socket of the test's own. */
class RemoteSpeakerTest {
  private static final BellEvent BELL = BellEvent.newBuilder().setTitle("private").build();

  private final BlockingQueue<Hello> hellos = new LinkedBlockingQueue<>();
  private final BlockingQueue<BellEvent> received = new LinkedBlockingQueue<>();
  private final BlockingQueue<String> counts = new LinkedBlockingQueue<>();
  private volatile Runnable beforeWelcome = () -> {};
  private final Semaphore changes = new Semaphore(0);

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({"false,''", "true,private"})
  void titleGoesOnlyWhereItIsAllowed(boolean titles, String expected) throws InterruptedException {
    try (GrpcListener daemon = daemon();
        RemoteSpeaker speaker = speaker(titles)) {
      awaitCanPlay(speaker, true);
      speaker.ring(BELL, outcome -> {});
      assertThat(received.poll(30, SECONDS).getTitle()).isEqualTo(expected);
    }
  }

  @Test
  void bellWithNoDaemonIsAnsweredAtOnceAndReportedToTheNext() throws InterruptedException {
    try (RemoteSpeaker speaker = speaker(false)) {
      List<Fate> fates = new ArrayList<>();
      speaker.ring(BELL, outcome -> fates.add(outcome.getFate()));
      assertThat(fates).containsExactly(Fate.FATE_UNDELIVERED);
      try (GrpcListener daemon = daemon()) {
        assertThat(hellos.poll(30, SECONDS).getUndelivered()).isOne();
      }
    }
  }

  @Test
  void bellDuringTheHandshakeIsReportedToo() throws InterruptedException {
    try (RemoteSpeaker speaker = speaker(false)) {
      speaker.ring(BELL, outcome -> {});
      beforeWelcome = () -> speaker.ring(BELL, outcome -> {});
      try (GrpcListener daemon = daemon()) {
        assertThat(counts.poll(30, SECONDS)).isEqualTo("2 FATE_UNDELIVERED");
      }
    }
  }

  @Test
  void daemonThatRestartsIsFoundAgain() throws InterruptedException {
    try (RemoteSpeaker speaker = speaker(false)) {
      for (int round = 0; round < 2; round++) {
        try (GrpcListener daemon = daemon()) {
          awaitCanPlay(speaker, true);
        }
        awaitCanPlay(speaker, false);
      }
      assertThat(hellos).hasSizeGreaterThan(1);
    }
  }

  private void awaitCanPlay(RemoteSpeaker speaker, boolean wanted) throws InterruptedException {
    while (speaker.canPlay() != wanted) {
      assertThat(changes.tryAcquire(30, SECONDS)).isTrue();
    }
  }

  private RemoteSpeaker speaker(boolean titles) {
    RemoteSpeaker speaker =
        new RemoteSpeaker(
            "soundd",
            Dialer.to(socket(), false, Optional.empty()),
            titles,
            Hello.getDefaultInstance(),
            Clock.SYSTEM,
            changes::release);
    speaker.start();
    speaker.awaitFirstAttempt();
    return speaker;
  }

  private GrpcListener daemon() {
    AgentStreams<BellSink> streams =
        new AgentStreams<>(
            Clock.SYSTEM,
            () -> true,
            sink -> {},
            (sink, fate, bells) -> counts.add(bells + " " + fate));
    return GrpcListener.on(
        socket(),
        new RingGrpc.RingImplBase() {
          @Override
          public StreamObserver<AgentMessage> stream(StreamObserver<DaemonMessage> replies) {
            return streams.open(
                replies,
                hello -> {
                  hellos.add(hello);
                  beforeWelcome.run();
                  return (bell, reply) -> received.add(bell);
                });
          }
        }.bindService());
  }

  private Address.Unix socket() {
    return new Address.Unix(directory.resolve("ring"));
  }
}
