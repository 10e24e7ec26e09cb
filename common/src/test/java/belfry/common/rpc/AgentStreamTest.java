package belfry.common.rpc;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.bell.BellSink;
import belfry.common.paths.Address;
import belfry.common.rpc.transport.GrpcListener;
import belfry.common.rpc.transport.Transport;
import belfry.v1.AgentMessage;
import belfry.v1.BellEvent;
import belfry.v1.DaemonMessage;
import belfry.v1.Fate;
import belfry.v1.Hello;
import belfry.v1.RingGrpc;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.netty.shaded.io.netty.channel.unix.DomainSocketAddress;
import io.grpc.stub.StreamObserver;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Over a real socket, to a speaker that is always busy. */
class AgentStreamTest {
  private final FakeClock clock = new FakeClock();
  private final List<Long> judged = new CopyOnWriteArrayList<>();
  private final BlockingQueue<Long> counts = new LinkedBlockingQueue<>();
  private final BlockingQueue<DaemonMessage> replies = new LinkedBlockingQueue<>();
  private AgentStreams<BellSink> streams;
  private long deadline;
  private volatile boolean canPlay = true;
  private GrpcListener daemon;
  private ManagedChannel channel;

  @BeforeEach
  void listen(@TempDir Path directory) {
    streams =
        new AgentStreams<>(
            clock, () -> canPlay, sink -> {}, (sink, fate, bells) -> counts.add(bells));
    BellSink busy =
        (bell, reply) -> {
          judged.add(bell.getSequence());
          reply.accept(BellSink.outcome(bell, Fate.FATE_BUSY));
        };
    Path socket = directory.resolve("ring");
    daemon =
        GrpcListener.on(
            new Address.Unix(socket),
            new RingGrpc.RingImplBase() {
              @Override
              public StreamObserver<AgentMessage> stream(StreamObserver<DaemonMessage> replies) {
                return streams.open(replies, hello -> busy);
              }
            }.bindService());
    channel = Transport.channel(new DomainSocketAddress(socket.toString()), null);
  }

  @AfterEach
  void close() {
    channel.shutdownNow();
    daemon.close();
  }

  @Test
  void agentThatOffersToHoldIsAskedTo() throws InterruptedException {
    ring(open(Hello.newBuilder().addCapabilities(AgentStream.HOLD), call -> {}), 1, 5);
    assertThat(awaitAnswers(5)).map(DaemonMessage::getHoldMillis).containsOnlyOnce(250);
  }

  @Test
  void droppedBellsAreCountedInAMessageOfNoKind() throws InterruptedException {
    var call = open(Hello.newBuilder().addCapabilities(AgentStream.HOLD), same -> {});
    call.sendMessage(AgentMessage.newBuilder().setDropped(7).build());
    ring(call, 1, 1);
    awaitAnswers(1);
    assertThat(counts).containsExactly(7L);
  }

  @Test
  void olderAgentsUndeliveredBellsAreCountedFromItsHello() throws InterruptedException {
    ring(open(Hello.newBuilder().setUndelivered(3), same -> {}), 1, 1);
    awaitAnswers(1);
    assertThat(counts).containsExactly(3L);
  }

  @Test
  void undeliveredBellsAreCountedOnceIfTheyAreToldAfterTheWelcome() throws InterruptedException {
    var call =
        open(
            Hello.newBuilder().addCapabilities(AgentStream.UNDELIVERED).setUndelivered(3),
            same -> {});
    call.sendMessage(AgentMessage.newBuilder().setUndelivered(5).build());
    ring(call, 1, 1);
    awaitAnswers(1);
    assertThat(counts).containsExactly(5L);
  }

  @Test
  void ofAnOlderAgentsHeldBellsOnlyTheNewestIsJudged() throws InterruptedException {
    ring(open(Hello.newBuilder(), this::ringTenMore), 1, 5);
    awaitAnswers(15);
    assertThat(judged).containsExactly(1L, 2L, 3L, 4L, 5L, 15L);
    assertThat(counts).containsExactly(9L);
  }

  @Test
  void backlogThatIsAllStaleIsAnsweredInOneMessage() throws InterruptedException {
    deadline = 1;
    ring(open(Hello.newBuilder(), this::ringTenMore), 1, 5);
    assertThat(awaitAnswers(15)).last().returns(10, DaemonMessage::getBusyCount);
  }

  @Test
  void backlogOfAnAgentThatWasPutOutIsNotJudged() throws InterruptedException {
    ring(open(Hello.newBuilder(), call -> {}), 1, 5);
    awaitAnswers(5);
    clock.pass(250);
    AgentStream<BellSink> stream = streams.all().get(0);
    Transport.loop()
        .execute(
            () -> {
              stream.onNext(
                  AgentMessage.newBuilder().setBell(BellEvent.newBuilder().setSequence(6)).build());
              stream.end(Status.PERMISSION_DENIED);
            });
    assertThat(counts.poll(30, SECONDS)).isOne();
    assertThat(judged).doesNotContain(6L);
  }

  @Test
  void olderAgentIsToldOfTheSilenceThatItsHoldBrings() throws InterruptedException {
    ring(open(Hello.newBuilder(), call -> {}), 1, 5);
    assertThat(awaitAnswers(5))
        .last()
        .returns(1000 + 250 + 1000, DaemonMessage::getHeartbeatMillis);
    streams.all().forEach(AgentStream::beat);
    clock.pass(1250);
    streams.all().forEach(AgentStream::beat);
    assertThat(replies.poll(30, SECONDS).getClockNanos()).isEqualTo(clock.nanos());
  }

  @Test
  void olderAgentHearsOfAChangeOfOutputDuringItsHold() throws InterruptedException {
    ring(open(Hello.newBuilder(), call -> {}), 1, 5);
    awaitAnswers(5);
    canPlay = false;
    streams.announce();
    assertThat(replies.poll(30, SECONDS).getCanPlay()).isFalse();
  }

  @Test
  void windowThatAnotherAgentSharesStaysOpen() throws InterruptedException {
    open(Hello.newBuilder(), call -> {});
    ring(open(Hello.newBuilder(), call -> ring(call, 6, 15)), 1, 5);
    awaitAnswers(15);
    assertThat(judged).hasSize(15);
  }

  /** An open window would let these through within the hold, since the clock moves only later. */
  private void ringTenMore(ClientCall<AgentMessage, DaemonMessage> call) {
    ring(call, 6, 15);
    Transport.after(100, () -> clock.pass(250));
  }

  /** {@code whenHeld} runs on the network thread, as the fifth bell's outcome comes. */
  private ClientCall<AgentMessage, DaemonMessage> open(
      Hello.Builder hello, Consumer<ClientCall<AgentMessage, DaemonMessage>> whenHeld) {
    var call = channel.newCall(RingGrpc.getStreamMethod(), CallOptions.DEFAULT);
    call.start(
        new ClientCall.Listener<>() {
          @Override
          public void onMessage(DaemonMessage message) {
            if (message.getOutcome().getSequence() == 5) {
              whenHeld.accept(call);
            }
            replies.add(message);
          }
        },
        new Metadata());
    call.request(Integer.MAX_VALUE);
    call.sendMessage(AgentMessage.newBuilder().setHello(hello).build());
    return call;
  }

  private void ring(ClientCall<AgentMessage, DaemonMessage> call, int first, int last) {
    Transport.loop()
        .execute(
            () ->
                IntStream.rangeClosed(first, last)
                    .forEach(
                        sequence ->
                            call.sendMessage(
                                AgentMessage.newBuilder()
                                    .setBell(
                                        BellEvent.newBuilder()
                                            .setSequence(sequence)
                                            .setDeadlineNanos(deadline))
                                    .build())));
  }

  private List<DaemonMessage> awaitAnswers(int bells) throws InterruptedException {
    List<DaemonMessage> messages = new ArrayList<>();
    for (int answered = 0; answered < bells; ) {
      DaemonMessage message = replies.poll(30, SECONDS);
      assertThat(messages).as("heartbeats and answers").hasSizeLessThan(30);
      messages.add(message);
      answered += message.getBusyCount() + (message.hasOutcome() ? 1 : 0);
    }
    return messages;
  }
}
