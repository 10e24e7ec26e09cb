package belfry.agent.speaker.link;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.FakeTime;
import belfry.common.Owner;
import belfry.common.bell.BellSink;
import belfry.common.rpc.AgentStreams;
import belfry.v1.AgentMessage;
import belfry.v1.BellEvent;
import belfry.v1.DaemonMessage;
import belfry.v1.Fate;
import belfry.v1.Hello;
import belfry.v1.RingGrpc;
import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against a daemon's end of the stream, in process and on a fake clock. */
class RemoteSpeakerTest implements Dialer {
  private static final BellEvent BELL = BellEvent.newBuilder().setTitle("private").build();

  private final FakeTime time = new FakeTime();
  private final String address = InProcessServerBuilder.generateName();
  private final List<BellEvent> received = new ArrayList<>();
  private final List<String> counts = new ArrayList<>();
  private final List<String> dialerCalls = new ArrayList<>();
  private final List<Boolean> changes = new ArrayList<>();
  private Runnable beforeWelcome = () -> {};
  private Fate fate = Fate.FATE_PLAYED;
  private Server daemon;
  private RemoteSpeaker speaker;

  @AfterEach
  void stop() {
    speaker.close();
    if (daemon != null) {
      daemon.shutdownNow();
    }
  }

  @ParameterizedTest
  @CsvSource({"false,''", "true,private"})
  void titleGoesOnlyWhereItIsAllowed(boolean titles, String expected) throws IOException {
    startDaemon();
    startSpeaker(titles);
    speaker.ring(BELL, outcome -> {});
    assertThat(received).map(BellEvent::getTitle).containsExactly(expected);
  }

  @Test
  void bellWithNoDaemonIsAnsweredAtOnce() {
    startSpeaker(false);
    List<Fate> fates = new ArrayList<>();
    speaker.ring(BELL, outcome -> fates.add(outcome.getFate()));
    assertThat(fates).containsExactly(Fate.FATE_UNDELIVERED);
  }

  @Test
  void floodIsRefusedWhileTheNetworkThreadIsStalled() {
    Owner stalled =
        new Owner() {
          @Override
          public void check() {}

          @Override
          public void execute(Runnable task) {}

          @Override
          public Runnable after(long millis, Runnable task) {
            return () -> {};
          }
        };
    speaker =
        new RemoteSpeaker(
            "soundd",
            this,
            false,
            Hello.getDefaultInstance(),
            time,
            () -> {},
            stalled,
            Runnable::run);
    List<Fate> fates = new ArrayList<>();
    for (int i = 0; i < 1026; i++) {
      speaker.ring(BELL, outcome -> fates.add(outcome.getFate()));
    }
    assertThat(fates).containsExactly(Fate.FATE_FLOOD, Fate.FATE_FLOOD);
  }

  @Test
  void nextDaemonLearnsOfEachBellBeforeItsWelcome() throws IOException {
    startSpeaker(false);
    speaker.ring(BELL, outcome -> {});
    speaker.ring(BELL.toBuilder().setRehearsal(true).build(), outcome -> {});
    beforeWelcome = () -> speaker.ring(BELL, outcome -> {});
    startDaemon();
    time.pass(250);
    assertThat(counts).containsExactly("2 FATE_UNDELIVERED");
  }

  @Test
  void daemonThatRestartsIsFoundAgain() throws IOException {
    startDaemon();
    startSpeaker(false);
    daemon.shutdownNow();
    startDaemon();
    time.pass(250);
    assertThat(changes).containsExactly(true, false, true);
  }

  @Test
  void retriesSlowDownAfterThreeSeconds() {
    startSpeaker(false);
    pass(3000);
    assertThat(dialerCalls).hasSize(13);
    pass(3000);
    assertThat(dialerCalls).hasSize(16);
  }

  @Test
  void nothingIsDialledWhileTheStreamLives() throws IOException {
    startDaemon();
    startSpeaker(false);
    pass(10_000);
    assertThat(dialerCalls).containsExactly("dial", "settled");
  }

  @Test
  void nothingIsDialledAfterTheClose() {
    startSpeaker(false);
    speaker.close();
    pass(10_000);
    assertThat(dialerCalls).containsExactly("dial", "close");
  }

  @Test
  void closeReportsTheBellsThatAHoldDropped() throws IOException {
    dropThreeBellsInAHold();
    speaker.close();
    assertThat(counts).containsExactly("3 FATE_BUSY");
  }

  @Test
  void nextDaemonLearnsOfTheBellsThatAHoldDropped() throws IOException {
    dropThreeBellsInAHold();
    daemon.shutdownNow();
    startDaemon();
    time.pass(250);
    assertThat(counts).containsExactly("3 FATE_BUSY");
  }

  private void dropThreeBellsInAHold() throws IOException {
    fate = Fate.FATE_BUSY;
    startDaemon();
    startSpeaker(false);
    for (int sequence = 1; sequence <= 8; sequence++) {
      speaker.ring(BELL.toBuilder().setSequence(sequence).build(), outcome -> {});
    }
  }

  @Override
  public List<ManagedChannel> dial() {
    dialerCalls.add("dial");
    return List.of(
        InProcessChannelBuilder.forName(address)
            .directExecutor()
            .offloadExecutor(Runnable::run)
            .disableRetry()
            .build());
  }

  @Override
  public void settled(ManagedChannel channel) {
    dialerCalls.add("settled");
  }

  @Override
  public void close() {
    dialerCalls.add("close");
  }

  private void pass(int millis) {
    for (int passed = 0; passed < millis; passed += 250) {
      time.pass(250);
    }
  }

  private void startSpeaker(boolean titles) {
    speaker =
        new RemoteSpeaker(
            "soundd",
            this,
            titles,
            Hello.getDefaultInstance(),
            time,
            () -> changes.add(speaker.canPlay()),
            time,
            Runnable::run);
    speaker.start();
  }

  private void startDaemon() throws IOException {
    AgentStreams<BellSink> streams =
        new AgentStreams<>(
            time,
            time,
            () -> true,
            sink -> {},
            (sink, lost, bells) -> counts.add(bells + " " + lost));
    BellSink sink =
        (bell, reply) -> {
          received.add(bell);
          reply.accept(BellSink.outcome(bell, fate));
        };
    RingGrpc.RingImplBase ring =
        new RingGrpc.RingImplBase() {
          @Override
          public StreamObserver<AgentMessage> stream(StreamObserver<DaemonMessage> replies) {
            return streams.open(
                replies,
                hello -> {
                  beforeWelcome.run();
                  return sink;
                });
          }
        };
    daemon =
        InProcessServerBuilder.forName(address).directExecutor().addService(ring).build().start();
  }
}
