package belfry.agent.source.socket;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.FakeTime;
import belfry.agent.bell.Bell;
import belfry.agent.bell.Event;
import belfry.agent.bell.Sender;
import belfry.agent.source.Receiver;
import belfry.common.bell.BellSink;
import belfry.common.posix.Posix;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import belfry.v1.HookReport;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SocketSourceTest implements Receiver {
  private final FakeTime time = new FakeTime();
  private final SocketSource source = new SocketSource("x1", time, () -> {}, () -> true, this);
  private final List<BellOutcome> replies = new ArrayList<>();
  private Bell bell;
  private Sender sender;

  @ParameterizedTest
  @CsvSource({"'', :1.0, 5, 7", "'', :2, 5, 0", "'', localhost:1, 5, 0", "elsewhere, :1, 0, 0"})
  void claimsCountOnlyForThisSeat(String host, String display, long start, int window) {
    report(
        HookReport.newBuilder()
            .setHost(host.isEmpty() ? Posix.hostName() : host)
            .setDisplay(display)
            .setPidStart(5)
            .setWindow(7));
    assertThat(sender).isEqualTo(new Sender(42, start, window));
  }

  @ParameterizedTest
  @CsvSource({"0, false", "1, true", "2, true", "99, false"})
  void reportWithAKnownCauseIsNews(int cause, boolean isNews) {
    report(HookReport.newBuilder().setCauseValue(cause));
    assertThat(bell.isNews()).isEqualTo(isNews);
  }

  @Test
  void floodOfBeepsLeavesRoomForNews() {
    IntStream.range(0, 2000)
        .forEach(i -> source.from(42).ring(BellEvent.getDefaultInstance(), reply -> {}));
    source.from(42).ring(BellEvent.newBuilder().setKind("failed").build(), replies::add);
    assertThat(replies).isEmpty();
  }

  @Test
  void reportNamesItsFarLogin() {
    report(HookReport.newBuilder().setLogin("a1").setOutOfSight(true));
    assertThat(bell.hook().getLogin()).isEqualTo("a1");
  }

  @Test
  void newsWithNoKindIsStillNewsWhenAnotherAgentPassesItOn() {
    pass(BellEvent.newBuilder().setAttributedNanos(1).setNewsId(7));
    assertThat(bell.isNews()).isTrue();
  }

  @Test
  void sampleHasNoPeer() {
    pass(BellSink.sample());
    assertThat(sender).isEqualTo(Sender.SAMPLE);
  }

  @Test
  void bellThatAnotherAgentPassesOnHasNoSender() {
    pass(BellEvent.newBuilder().setAttributedNanos(1));
    assertThat(sender).isEqualTo(Sender.NONE);
  }

  @Test
  void projectIsNeverAPath() {
    pass(BellEvent.newBuilder().setProject("/home/far/web"));
    assertThat(bell.work().project()).isEqualTo("web");
  }

  @Test
  void soundIsNeverAPath() {
    pass(BellEvent.newBuilder().setSound("/etc/secret.wav"));
    assertThat(bell.sound()).isEqualTo("secret.wav");
  }

  @Test
  void exitStatusOfZeroIsKnownWhereNoneIsNot() {
    report(HookReport.newBuilder().setExitStatus(0));
    assertThat(bell.work().exitStatus()).hasValue(0);
    assertThat(bell.work().seconds()).isEmpty();
  }

  @Test
  void callerGetsOneAnswerUnderItsOwnSequence() {
    pass(BellEvent.newBuilder().setSequence(9));
    assertThat(replies)
        .containsExactly(BellOutcome.newBuilder().setSequence(9).setFate(Fate.FATE_PLAYED).build());
  }

  @Test
  void bellsPastTheLimitAreRefusedAtOnce() {
    IntStream.range(0, 300)
        .forEach(i -> source.from(42).ring(BellEvent.getDefaultInstance(), replies::add));
    assertThat(replies).hasSize(300 - 256).allMatch(reply -> reply.getFate() == Fate.FATE_FLOOD);
  }

  @Test
  void rehearsalIsAnsweredAtTheSocket() {
    source.from(42).ring(BellEvent.newBuilder().setRehearsal(true).build(), replies::add);
    assertThat(source.step()).isFalse();
    assertThat(replies).extracting(BellOutcome::getFate).containsExactly(Fate.FATE_SILENT);
  }

  private void report(HookReport.Builder sent) {
    source.report(sent.build(), 42, replies::add);
    assertThat(source.step()).isTrue();
  }

  private void pass(BellEvent.Builder sent) {
    source.from(42).ring(sent.build(), replies::add);
    assertThat(source.step()).isTrue();
  }

  /** As for a rule that plays two sounds. */
  @Override
  public void receive(Event event, Sender from, Consumer<BellOutcome> reply) {
    bell = (Bell) event;
    sender = from;
    reply.accept(
        BellOutcome.newBuilder().setFate(Fate.FATE_PLAYED).setDecidedBy("rules:1").build());
    reply.accept(BellOutcome.newBuilder().setFate(Fate.FATE_BUSY).build());
  }

  @Override
  public void expect(int pid) {}

  @Override
  public void countSkipped(int bells) {}
}
