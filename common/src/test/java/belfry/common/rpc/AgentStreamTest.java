package belfry.common.rpc;

import static belfry.common.rpc.StreamLimits.MAX_THROUGH_HOLDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import belfry.common.FakeNetwork;
import belfry.common.bell.BellSink;
import belfry.v1.AgentMessage;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.DaemonMessage;
import belfry.v1.Fate;
import belfry.v1.Hello;
import belfry.v1.Origin;
import belfry.v1.RingGrpc;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Server;
import io.grpc.Status;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In process and on a fake clock. Unless a test says otherwise, the speaker is always busy. */
class AgentStreamTest {
  private static final BellEvent PLAIN = BellEvent.getDefaultInstance();

  /** The fifth bell at once begins a hold. */
  private static final int UNTIL_HELD = 5;

  private final FakeNetwork network = new FakeNetwork();
  private final List<String> counts = new ArrayList<>();
  private boolean canPlay = true;
  private BellSink speaker = (bell, reply) -> reply.accept(BellSink.outcome(bell, Fate.FATE_BUSY));
  private final AgentStreams<BellSink> streams =
      new AgentStreams<>(
          network,
          network,
          () -> canPlay,
          sink -> {},
          (sink, fate, bells) -> counts.add(bells + " " + fate));
  private Server server;
  private ManagedChannel channel;

  @BeforeEach
  void serve() throws IOException {
    String name = InProcessServerBuilder.generateName();
    RingGrpc.RingImplBase ring =
        new RingGrpc.RingImplBase() {
          @Override
          public StreamObserver<AgentMessage> stream(StreamObserver<DaemonMessage> replies) {
            return streams.open(replies, hello -> speaker);
          }
        };
    server = InProcessServerBuilder.forName(name).directExecutor().addService(ring).build().start();
    channel = InProcessChannelBuilder.forName(name).directExecutor().build();
  }

  @AfterEach
  void close() {
    channel.shutdownNow();
    server.shutdownNow();
  }

  @Test
  void streamThatOpensWithABellIsEnded() {
    Client client = new Client();
    client.ring(1, PLAIN);
    assertThat(client.end.getCode()).isEqualTo(Status.Code.FAILED_PRECONDITION);
  }

  @Test
  void streamWithNoHelloIsEndedAfterTenSeconds() {
    Client client = new Client();
    network.pass(10_000);
    assertThat(client.end).isNull();
    network.pass(1000);
    assertThat(client.end.getCode()).isEqualTo(Status.Code.DEADLINE_EXCEEDED);
  }

  @Test
  void helloWithAnOverlongStringIsRefused() {
    Client client = new Client();
    client.send(AgentMessage.newBuilder().setHello(Hello.newBuilder().setHost("x".repeat(1025))));
    assertThat(client.end.getCode()).isEqualTo(Status.Code.INVALID_ARGUMENT);
  }

  @Test
  void heartbeatComesEverySecond() {
    Client client = greeted();
    network.pass(3000);
    assertThat(client.messages)
        .map(message -> message.getClockNanos() / 1_000_000)
        .containsExactly(0L, 1000L, 2000L, 3000L);
  }

  @Test
  void heartbeatStopsWithTheLastStream() {
    greeted().call.halfClose();
    network.pass(1000);
    assertThat(network.timers()).isZero();
  }

  @Test
  void changeOfOutputIsAnnouncedAtOnce() {
    Client client = greeted();
    canPlay = false;
    streams.announce();
    assertThat(client.messages).map(DaemonMessage::getCanPlay).containsExactly(true, false);
  }

  @Test
  void droppedBellsAreCountedAsBusy() {
    greeted().send(AgentMessage.newBuilder().setDropped(7));
    assertThat(counts).containsExactly("7 FATE_BUSY");
  }

  @Test
  void undeliveredBellsAreCounted() {
    greeted().send(AgentMessage.newBuilder().setUndelivered(5));
    assertThat(counts).containsExactly("5 FATE_UNDELIVERED");
  }

  @Test
  void messageOfAnUnknownKindIsSkipped() {
    Client client = greeted();
    client.send(AgentMessage.newBuilder());
    client.ring(1, PLAIN);
    assertThat(client.answered()).containsExactly(1L);
  }

  @Test
  void clientThatHasFinishedStillGetsEachOutcomeOnce() {
    List<Runnable> answers = new ArrayList<>();
    BellSink busy = speaker;
    speaker = (bell, reply) -> answers.add(() -> busy.ring(bell, reply));
    Client client = greeted();
    client.ring(10, PLAIN);
    client.call.halfClose();
    assertThat(client.end).isNull();
    answers.forEach(Runnable::run);
    assertThat(client.answered()).containsExactlyInAnyOrderElementsOf(sequencesUpTo(10));
    assertThat(client.end.isOk()).isTrue();
  }

  @Test
  void anotherThreadMayNotTouchTheStreams() {
    assertThatThrownBy(CompletableFuture.supplyAsync(streams::all)::join)
        .hasMessageContaining("belongs to the network thread");
  }

  @Test
  void clientThatKeepsRingingIsHeld() {
    Client client = greeted();
    client.ring(UNTIL_HELD, PLAIN);
    assertThat(client.holds()).containsExactly(250);
  }

  @Test
  void bellsUpToTheLimitMayHaveBeenInFlight() {
    Client client = held();
    client.ring(MAX_THROUGH_HOLDS, PLAIN);
    assertThat(client.end).isNull();
  }

  @Test
  void floodThroughAHoldEndsTheStreamWithTheReason() {
    Client client = held();
    client.ring(MAX_THROUGH_HOLDS + 1, PLAIN);
    assertThat(client.end.getCode()).isEqualTo(Status.Code.RESOURCE_EXHAUSTED);
    assertThat(client.end.getDescription()).contains("over 2048 bells", "obey hold_millis");
    assertThat(counts).containsExactly("1 FATE_FLOOD");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 10, 100})
  void steadyFloodAddsUpOverManyHolds(int gapMillis) {
    Client client = held();
    for (int i = 0; i < 2 * MAX_THROUGH_HOLDS && client.end == null; i++) {
      network.pass(gapMillis);
      client.ring(1, PLAIN);
    }
    assertThat(client.end.getCode()).isEqualTo(Status.Code.RESOURCE_EXHAUSTED);
  }

  @Test
  void floodEndsNoOtherStream() {
    Client other = held();
    held().ring(MAX_THROUGH_HOLDS + 1, PLAIN);
    assertThat(other.end).isNull();
    assertThat(streams.count()).isOne();
  }

  static Stream<BellEvent> bellsThatDoNotCount() {
    return Stream.of(
            BellEvent.newBuilder().setOrigin(Origin.ORIGIN_ACCESSX),
            BellEvent.newBuilder().setKind("done"),
            BellEvent.newBuilder().setRehearsal(true))
        .map(BellEvent.Builder::build);
  }

  @ParameterizedTest
  @MethodSource("bellsThatDoNotCount")
  void someBellsMayComeThroughAHold(BellEvent bell) {
    Client client = held();
    client.ring(2 * MAX_THROUGH_HOLDS, bell);
    assertThat(client.end).isNull();
  }

  @ParameterizedTest
  @ValueSource(ints = {250, 1000})
  void gapAsLongAsAHoldStartsTheCountAgain(int gapMillis) {
    Client client = held();
    client.ring(MAX_THROUGH_HOLDS, PLAIN);
    network.pass(gapMillis);
    client.ring(MAX_THROUGH_HOLDS, PLAIN);
    assertThat(client.end).isNull();
  }

  @Test
  void reportOfNoDropsStartsTheCountAgain() {
    Client client = held();
    client.ring(MAX_THROUGH_HOLDS, PLAIN);
    client.send(AgentMessage.newBuilder().setDropped(0));
    client.ring(MAX_THROUGH_HOLDS, PLAIN);
    assertThat(client.end).isNull();
  }

  @Test
  void floodThatIsNeverHeldIsNotEnded() {
    speaker = (bell, reply) -> reply.accept(BellSink.outcome(bell, Fate.FATE_FLOOD));
    Client client = greeted();
    client.ring(2 * MAX_THROUGH_HOLDS, PLAIN);
    assertThat(client.end).isNull();
  }

  @Test
  void clientIsNotBlamedForAHoldThatCouldNotBeSent() {
    Client client = new Client(1);
    client.send(AgentMessage.newBuilder().setHello(Hello.getDefaultInstance()));
    client.ring(2 * MAX_THROUGH_HOLDS, PLAIN);
    assertThat(streams.count()).isOne();
  }

  private Client greeted() {
    Client client = new Client();
    client.send(AgentMessage.newBuilder().setHello(Hello.getDefaultInstance()));
    return client;
  }

  private Client held() {
    Client client = greeted();
    client.ring(UNTIL_HELD, PLAIN);
    assertThat(client.holds()).hasSize(1);
    return client;
  }

  private static List<Long> sequencesUpTo(int last) {
    return LongStream.rangeClosed(1, last).boxed().toList();
  }

  /** It obeys no hold. */
  private final class Client extends ClientCall.Listener<DaemonMessage> {
    final ClientCall<AgentMessage, DaemonMessage> call =
        channel.newCall(RingGrpc.getStreamMethod(), CallOptions.DEFAULT);
    final List<DaemonMessage> messages = new ArrayList<>();
    Status end;
    private long sequence;

    Client() {
      this(Integer.MAX_VALUE);
    }

    Client(int messagesToRead) {
      call.start(this, new Metadata());
      call.request(messagesToRead);
    }

    void send(AgentMessage.Builder message) {
      call.sendMessage(message.build());
    }

    void ring(int times, BellEvent bell) {
      for (int i = 0; i < times; i++) {
        send(AgentMessage.newBuilder().setBell(bell.toBuilder().setSequence(++sequence)));
      }
    }

    List<Integer> holds() {
      return messages.stream().map(DaemonMessage::getHoldMillis).filter(held -> held > 0).toList();
    }

    List<Long> answered() {
      List<Long> sequences = new ArrayList<>();
      messages.forEach(message -> sequences.addAll(message.getBusyList()));
      messages.stream()
          .filter(DaemonMessage::hasOutcome)
          .map(DaemonMessage::getOutcome)
          .map(BellOutcome::getSequence)
          .forEach(sequences::add);
      return sequences;
    }

    @Override
    public void onMessage(DaemonMessage message) {
      messages.add(message);
    }

    @Override
    public void onClose(Status status, Metadata trailers) {
      end = status;
    }
  }
}
