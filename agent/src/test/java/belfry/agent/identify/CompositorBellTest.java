package belfry.agent.identify;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.agent.bell.Program;
import belfry.agent.bell.Sender;
import belfry.agent.bell.Stamp;
import belfry.agent.bell.Tone;
import belfry.agent.bell.Typed;
import belfry.agent.bell.Work;
import belfry.common.bell.Kind;
import belfry.v1.Origin;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Who is named for a bell that the compositor reports, and that it rings once. */
class CompositorBellTest {
  private final FakeDesk desk = new FakeDesk();
  private final FakeProcesses.Fake terminal = desk.processes.start("kgx");
  private final List<Bell> bells = new ArrayList<>();

  @Test
  void bellIsFromTheOneTtyThatWasWritten() {
    terminal.onNewTty("vim").silent();
    terminal.onNewTty("make");
    ringCompositor();
    assertThat(commands()).containsExactly("make");
  }

  @Test
  void bellHasNoPlaceIfTwoTerminalsWereWritten() {
    terminal.onNewTty("make");
    desk.processes.start("ptyxis").onNewTty("vim");
    ringCompositor();
    assertThat(bells).singleElement().matches(bell -> !bell.place().isKnown());
  }

  @Test
  void ttysOfOtherUsersAndOfOtherProgramsAreLeftOut() {
    terminal.onNewTty("make");
    desk.processes.start("sshd").onNewTty("vim");
    desk.processes.start("kgx").closed().onNewTty("top");
    ringCompositor();
    assertThat(commands()).containsExactly("make");
  }

  @ParameterizedTest
  @CsvSource({"false, NO", "true, JUST_NOW"})
  void keyIsTheCauseOnlyIfTheOtherWrittenTtyIsHooked(boolean isHooked, Typed typed) {
    terminal.onNewTty("bash").typed(Typed.JUST_NOW);
    FakeProcesses.Fake other = terminal.onNewTty("claude");
    if (isHooked) {
      desk.workingPlaces.add(Place.UNKNOWN.onTty(desk.places.ttyOf(other.pid)));
    }
    ringCompositor();
    assertThat(bells.get(0).place().typed()).isEqualTo(typed);
  }

  @ParameterizedTest
  @CsvSource({"true, 0, ''", "true, 5000, make", "false, 0, make"})
  void busyTtyIsNotBlamedWhileTheUserWorksInAnotherProgram(
      boolean isBusy, long millisSinceInput, String command) {
    FakeProcesses.Fake build = terminal.onNewTty("make");
    if (isBusy) {
      build.busy();
    }
    desk.millisSinceInput = OptionalLong.of(millisSinceInput);
    ringCompositor();
    assertThat(commands()).containsExactly(command);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void bellBesideTypingIsPlacedOnlyAtATtyThatWasQuiet(boolean isBusy) {
    terminal.onNewTty("bash").typed(Typed.JUST_NOW);
    FakeProcesses.Fake other = terminal.onNewTty("make");
    if (isBusy) {
      other.busy();
    }
    ringCompositor();
    assertThat(commands()).containsExactly("");
    assertThat(bells.get(0).place().typed()).isEqualTo(Typed.NO);
    assertThat(bells.get(0).place().tty().equals(desk.places.ttyOf(other.pid))).isEqualTo(!isBusy);
  }

  @Test
  void eachBellOnXwaylandRingsOnce() {
    desk.xterm(7).job("make");
    for (int i = 0; i < 2; i++) {
      identify(desk.belFrom(7), Sender.NONE);
      ringCompositor();
    }
    assertThat(bells)
        .extracting(Bell::origin)
        .containsExactly(Origin.ORIGIN_XKB, Origin.ORIGIN_XKB);
  }

  @Test
  void bellOnXwaylandHidesOnlyOneOfTheCompositors() {
    desk.xterm(7).job("make");
    identify(desk.belFrom(7), Sender.NONE);
    ringCompositor();
    ringCompositor();
    assertThat(bells).hasSize(2);
  }

  @Test
  void earlierBeepDoesNotHideIt() {
    desk.xterm(7).job("make");
    identify(desk.belFrom(7), Sender.NONE);
    desk.time.pass(CompositorEchoes.SAME_BELL_MILLIS + 1);
    ringCompositor();
    assertThat(bells).hasSize(2);
  }

  @Test
  void newsIsNeverTakenForItsEcho() {
    FakeProcesses.Fake shell = terminal.onNewTty("bash");
    ringCompositor();
    Work done = new Work("make", Kind.DONE, "");
    identify(desk.sent("", shell.pid, done), new Sender(shell.child("curl").pid, shell.pid, 0));
    assertThat(bells).hasSize(2);
  }

  @Test
  void hookThatComesJustAfterANamelessBellNamesIt() {
    desk.tmux.pane("work:0.0", "make", "current");
    desk.tmux.attach(terminal.onNewTty("bash"), "work");
    terminal.onNewTty("top");
    identify(compositors(), Sender.NONE);
    ringTmuxHook();
    desk.time.pass(Identifier.HOOK_LAG_MILLIS);
    assertThat(commands()).containsExactly("make");
  }

  /** Each letter is a report: c is the compositor's, and h is that of tmux's hook. */
  @ParameterizedTest
  @ValueSource(strings = {"ch", "hc", "chch", "chhc", "hcch", "hchc", "cchh", "hhcc"})
  void eachBelInTmuxRingsOnceInWhateverOrderItIsReported(String reports) {
    desk.tmux.pane("work:0.0", "make", "current");
    desk.tmux.attach(terminal.onNewTty("bash"), "work");
    for (char report : reports.toCharArray()) {
      if (report == 'c') {
        identify(compositors(), Sender.NONE);
      } else {
        ringTmuxHook();
      }
      desk.time.pass(1);
    }
    assertThat(bells).hasSize(reports.length() / 2);
  }

  @Test
  void beepsFromElsewhereAreNotTakenForEchoesOfABackspace() {
    terminal.onNewTty("bash").typed(Typed.JUST_NOW);
    desk.tmux.pane("work:0.0", "make", "current");
    ringCompositor();
    ringTmuxHook();
    FakeProcesses.Fake script = desk.processes.start("cron").child("backup");
    identify(
        desk.sent("", script.pid, Work.NONE), new Sender(script.child("curl").pid, script.pid, 0));
    assertThat(bells).hasSize(3);
  }

  private void ringTmuxHook() {
    FakeProcesses.Fake hook = desk.tmux.server.child("curl").with("TMUX", "/socket,1,work");
    int server = desk.tmux.server.pid;
    identify(desk.sent("tmux", server, Work.NONE), new Sender(hook.pid, server, 0));
  }

  private void ringCompositor() {
    identify(compositors(), Sender.NONE);
    desk.time.pass(Identifier.HOOK_LAG_MILLIS);
  }

  private Bell compositors() {
    Stamp now = Stamp.at(desk.time.nanos());
    return new Bell(now, Origin.ORIGIN_COMPOSITOR, "", Tone.plain(50), 0, Program.UNKNOWN);
  }

  private void identify(Bell bell, Sender sender) {
    desk.identifier.identify(bell, sender, found -> found.ifPresent(bells::add));
  }

  private List<String> commands() {
    return bells.stream().map(bell -> bell.work().command()).toList();
  }
}
