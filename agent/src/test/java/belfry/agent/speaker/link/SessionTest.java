package belfry.agent.speaker.link;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.FakeTime;
import belfry.common.bell.BellSink;
import belfry.common.rpc.StreamLimits;
import belfry.v1.AgentMessage;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.DaemonMessage;
import belfry.v1.Fate;
import belfry.v1.Hello;
import belfry.v1.Origin;
import belfry.v1.Welcome;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SessionTest extends ClientCall<AgentMessage, DaemonMessage> implements Session.Observer {
  private final FakeTime time = new FakeTime();
  private final List<AgentMessage> sent = new ArrayList<>();
  private final List<Fate> fates = new ArrayList<>();
  private final List<String> ends = new ArrayList<>();
  private final Session session = new Session(this, this, () -> {}, time, time);

  @BeforeEach
  void welcome() {
    session.open(Hello.getDefaultInstance());
    session.onMessage(beat().setWelcome(Welcome.getDefaultInstance()).build());
  }

  @Test
  void bellLeavesWithADeadlineOnTheDaemonsClock() {
    session.send(BellEvent.newBuilder().setDeadlineNanos(5).build(), outcome -> {});
    assertThat(sent.get(1).getBell().getDeadlineNanos()).isEqualTo(1005);
  }

  @Test
  void eachBellGetsOneOutcome() {
    LongStream.rangeClosed(1, 3).forEach(sequence -> ring(sequence, "App"));
    for (int i = 0; i < 2; i++) {
      session.onMessage(
          beat()
              .addBusy(2)
              .setOutcome(BellOutcome.newBuilder().setSequence(1).setFate(Fate.FATE_PLAYED))
              .build());
    }
    session.end("closed");
    assertThat(fates).containsExactly(Fate.FATE_BUSY, Fate.FATE_PLAYED, Fate.FATE_UNDELIVERED);
  }

  @Test
  void silenceEndsTheSession() {
    time.pass(1599);
    assertThat(ends).isEmpty();
    time.pass(1);
    assertThat(ends).containsExactly("no answer");
  }

  @Test
  void bellIsGivenUpFiveSecondsAfterItWasSent() {
    hold(0);
    time.pass(9000);
    ring(1, "App");
    time.pass(5000);
    session.onMessage(beat().build());
    assertThat(fates).isEmpty();
    time.pass(1);
    session.onMessage(beat().build());
    assertThat(fates).containsExactly(Fate.FATE_UNDELIVERED);
  }

  @Test
  void daemonsReasonForEndingTheStreamIsPassedOn() {
    session.onClose(Status.RESOURCE_EXHAUSTED.withDescription("too many bells"), new Metadata());
    assertThat(ends).containsExactly("too many bells");
  }

  @Test
  void firstBellAfterAHoldReportsEvenNoDrops() {
    hold(250);
    time.pass(250);
    ring(1, "App");
    ring(2, "App");
    assertThat(sent).map(AgentMessage::hasDropped).containsExactly(false, true, false);
  }

  @Test
  void floodLeavesRoomForAnotherProgram() {
    LongStream.rangeClosed(1, 600).forEach(sequence -> ring(sequence, "Loud"));
    ring(601, "Quiet");
    assertThat(fates).hasSize(600 - StreamLimits.MAX_UNANSWERED / 2).containsOnly(Fate.FATE_FLOOD);
    assertThat(sent.get(sent.size() - 1).getBell().getClientClass()).isEqualTo("Quiet");
  }

  @Test
  void nextBellCarriesTheCountOfThoseThatAHoldDropped() {
    hold(1000);
    for (int sequence = 1; sequence <= 4; sequence++) {
      time.pass(250);
      ring(sequence, "App");
    }
    assertThat(fates).containsExactly(Fate.FATE_BUSY, Fate.FATE_BUSY, Fate.FATE_BUSY);
    assertThat(sent)
        .hasSize(2)
        .last()
        .returns(3, AgentMessage::getDropped)
        .returns(4L, message -> message.getBell().getSequence());
  }

  @Test
  void countGoesAloneIfNoBellFollows() {
    hold(250);
    ring(1, "App");
    time.pass(1250);
    assertThat(sent).endsWith(AgentMessage.newBuilder().setDropped(1).build());
  }

  @Test
  void pauseOfASecondEndsAHold() {
    hold(4000);
    time.pass(1000);
    ring(1, "App");
    ring(2, "App");
    assertThat(sent).filteredOn(AgentMessage::hasBell).hasSize(2);
  }

  @Test
  void keyboardsFeedbackIsSentDuringAHold() {
    hold(1000);
    session.send(BellEvent.newBuilder().setOrigin(Origin.ORIGIN_ACCESSX).build(), outcome -> {});
    ring(2, "App");
    assertThat(sent)
        .filteredOn(AgentMessage::hasBell)
        .map(message -> message.getBell().getOrigin())
        .containsExactly(Origin.ORIGIN_ACCESSX);
  }

  @Test
  void newsIsSentThroughAHold() {
    hold(1000);
    ring(1, "App");
    session.send(BellEvent.newBuilder().setNewsId(7).build(), outcome -> {});
    assertThat(fates).containsExactly(Fate.FATE_BUSY);
    assertThat(sent).last().matches(message -> message.getBell().getNewsId() == 7);
  }

  @Test
  void newsIsSentHoweverManyBeepsAreUnanswered() {
    LongStream.rangeClosed(1, 2000).forEach(sequence -> ring(sequence, "App" + sequence));
    session.send(BellEvent.newBuilder().setNewsId(7).build(), outcome -> {});
    assertThat(sent).last().matches(message -> message.getBell().getNewsId() == 7);
  }

  @Test
  void noDaemonHoldsAnAgentBeyondTenSeconds() {
    hold(-1);
    for (int sequence = 1; sequence <= 20; sequence++) {
      time.pass(500);
      ring(sequence, "App");
    }
    assertThat(fates).hasSize(19);
  }

  private void hold(int millis) {
    session.onMessage(beat().setHeartbeatMillis(20_000).setHoldMillis(millis).build());
  }

  private void ring(long sequence, String className) {
    session.send(
        BellEvent.newBuilder().setSequence(sequence).setClientClass(className).build(),
        outcome -> fates.add(outcome.getFate()));
  }

  private DaemonMessage.Builder beat() {
    return DaemonMessage.newBuilder()
        .setClockNanos(time.nanos() + 1000)
        .setCanPlay(true)
        .setHeartbeatMillis(1000);
  }

  @Override
  public void sendMessage(AgentMessage message) {
    sent.add(message);
  }

  @Override
  public void undelivered(BellEvent bell, Consumer<BellOutcome> reply) {
    reply.accept(BellSink.outcome(bell, Fate.FATE_UNDELIVERED));
  }

  @Override
  public void ended(Session ended, String reason) {
    ends.add(reason);
  }

  @Override
  public void welcomed(Session welcomed, Welcome welcome) {}

  @Override
  public void canPlayChanged() {}

  @Override
  public void start(Listener<DaemonMessage> listener, Metadata headers) {}

  @Override
  public void request(int messages) {}

  @Override
  public void cancel(String message, Throwable cause) {}

  @Override
  public void halfClose() {}
}
