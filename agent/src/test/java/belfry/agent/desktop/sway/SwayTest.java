package belfry.agent.desktop.sway;

import static belfry.agent.desktop.sway.FakeSway.window;
import static belfry.agent.desktop.sway.FakeSway.xWindow;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.FakeTime;
import belfry.agent.PrivateHome;
import belfry.agent.desktop.NativeWindows.Window;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SwayTest {
  private static final int FOOT = 50;

  @RegisterExtension final PrivateHome home = new PrivateHome();
  private final FakeTime time = new FakeTime();
  private FakeSway fake;
  private Sway sway;

  @BeforeEach
  void start() throws IOException {
    fake = new FakeSway(socket());
    sway = new Sway(socket(), 0, time);
  }

  @AfterEach
  void stop() throws IOException {
    fake.close();
  }

  @Test
  void processHasOnlyItsOwnNativeWindows() {
    fake.show(window(6, FOOT, "focused"), window(5, FOOT), window(7, 70), xWindow(8, FOOT, 99));
    assertThat(sway.of(FOOT))
        .containsExactly(new Window(-5, false, false, false), new Window(-6, true, false, false));
  }

  @Test
  void unknownProcessHasNoWindows() {
    fake.show(window(5, 0));
    assertThat(sway.of(0)).isEmpty();
  }

  @Test
  void oneAnswerServesAllTheQuestionsAboutABell() {
    fake.show(window(5, FOOT));
    assertThat(sway.of(FOOT)).hasSize(1);
    assertThat(sway.window(-5)).isPresent();
    assertThat(fake.treesAskedFor).hasValue(1);
  }

  @Test
  void laterBellGetsAFreshAnswer() {
    assertThat(lookAt(window(5, FOOT)).focused()).isFalse();
    assertThat(lookAt(window(5, FOOT, "focused")).focused()).isTrue();
  }

  @Test
  void urgencyIsNewOnlyOnce() {
    assertThat(lookAt(window(5, FOOT, "urgent")).newlyUrgent()).isTrue();
    assertThat(lookAt(window(5, FOOT, "urgent")).newlyUrgent()).isFalse();
  }

  @Test
  void urgencyFromBeforeTheAgentStartedIsNotNew() {
    fake.show(window(5, FOOT, "urgent"));
    sway.noteUrgentWindows();
    assertThat(lookAt(window(5, FOOT, "urgent")).newlyUrgent()).isFalse();
  }

  @Test
  void ourOwnMarkIsNotTakenForABell() {
    fake.show(window(5, FOOT));
    assertThat(sway.of(FOOT)).hasSize(1);
    sway.markUrgent(-5);
    assertThat(lookAt(window(5, FOOT, "urgent")).newlyUrgent()).isFalse();
  }

  @Test
  void urgencyAfterAVisitIsNewAgain() {
    lookAt(window(5, FOOT, "urgent"));
    sway.noteFocus(-5);
    assertThat(lookAt(window(5, FOOT, "urgent")).newlyUrgent()).isTrue();
  }

  @Test
  void commandNamesTheWindowsContainer() {
    fake.show(window(5, FOOT), xWindow(8, 80, 99));
    assertThat(List.of(sway.markUrgent(-5), sway.focus(99))).containsOnly(true);
    assertThat(fake.commands).containsExactly("[con_id=5] urgent enable", "[con_id=8] focus");
  }

  @Test
  void treeIsReadAgainAfterACommand() {
    fake.show(window(5, FOOT));
    sway.focus(-5);
    fake.show(window(5, FOOT, "focused"));
    assertThat(sway.of(FOOT).get(0).focused()).isTrue();
  }

  @Test
  void closedWindowGetsNoCommand() {
    assertThat(sway.focus(-5)).isFalse();
    assertThat(fake.commands).isEmpty();
  }

  @Test
  void newSwaysWindowIsNotTakenForOneOfTheLast() {
    int old = lookAt(window(5, FOOT)).id();
    Sway next = new Sway(socket(), 1, time);
    assertThat(next.of(FOOT)).hasSize(1);
    assertThat(next.focus(old)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 127, 128, 1000})
  void idIsNativeInEveryRun(int run) {
    fake.show(window(5, FOOT));
    assertThat(new Sway(socket(), run, time).of(FOOT).get(0).id()).isNegative();
  }

  @Test
  void hungSwayIsLeftAloneForASecond() {
    lookAt(window(5, FOOT));
    fake.setHung(true);
    time.pass(10);
    assertThat(sway.of(FOOT)).isEmpty();
    fake.setHung(false);
    time.pass(999);
    assertThat(sway.of(FOOT)).isEmpty();
    time.pass(1);
    assertThat(sway.of(FOOT)).hasSize(1);
  }

  @Test
  void oversizedTreeIsNotRead() {
    fake.answerWith(window(5, FOOT) + " ".repeat(3 << 20));
    assertThat(sway.of(FOOT)).isEmpty();
  }

  @Test
  void swayThatHasEndedHasNoWindows() throws IOException {
    lookAt(window(5, FOOT));
    fake.close();
    time.pass(10);
    assertThat(sway.of(FOOT)).isEmpty();
  }

  @Test
  void compositorsOwnSocketBeatsTheVariable() {
    Path own = home.write("run/sway-ipc.1000.42.sock", "");
    home.set("SWAYSOCK", socket().toString());
    assertThat(Sway.socketOf(42, own.getParent())).hasValue(own);
  }

  @Test
  void variableNamesASocketThatIsElsewhere() {
    home.set("SWAYSOCK", socket().toString());
    assertThat(Sway.socketOf(42, home.path().resolve("run"))).hasValue(socket());
  }

  @Test
  void otherCompositorHasNoSocket() {
    Path another = home.write("run/sway-ipc.1000.142.sock", "");
    home.set("SWAYSOCK", home.path().resolve("gone").toString());
    assertThat(Sway.socketOf(42, another.getParent())).isEmpty();
  }

  private Window lookAt(String window) {
    fake.show(window);
    time.pass(10);
    return sway.of(FOOT).get(0);
  }

  private Path socket() {
    return home.path().resolve("sway");
  }
}
