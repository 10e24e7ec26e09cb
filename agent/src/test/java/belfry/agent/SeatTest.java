package belfry.agent;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.act.BellSender;
import belfry.agent.act.PlanRunner;
import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.agent.bell.Sender;
import belfry.agent.bell.Typed;
import belfry.agent.bell.Work;
import belfry.agent.identify.FakeDesk;
import belfry.agent.identify.FakeProcesses;
import belfry.agent.identify.place.PaneSearch;
import belfry.agent.identify.place.UserFocus;
import belfry.agent.jobs.Job;
import belfry.agent.jobs.JobBoard;
import belfry.common.Owner;
import belfry.common.bell.BellLog;
import belfry.common.bell.BellSink;
import belfry.common.bell.Kind;
import belfry.common.bell.Mute;
import belfry.v1.BellEvent;
import belfry.v1.Fate;
import belfry.v1.Hello;
import belfry.v1.HookReport;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A terminal's bell, from its source to the speaker and the history. */
class SeatTest {
  private final FakeDesk desk = new FakeDesk();
  private final BellLog log = new BellLog(desk.time);
  private final List<BellEvent> played = new ArrayList<>();
  private final List<Fate> replies = new ArrayList<>();
  private String flags = "";
  private boolean doNotDisturb;
  private final BellSender sender =
      new BellSender(
          (bell, reply) -> {
            played.add(bell);
            reply.accept(
                BellSink.outcome(bell, bell.getGain() > 0 ? Fate.FATE_PLAYED : Fate.FATE_SILENT));
          },
          (bell, outcome) -> log.record("seat", bell, outcome),
          Hello.getDefaultInstance(),
          () -> 1,
          desk.time,
          desk.time);
  private final Mute mute = new Mute(desk.time);
  private final JobBoard jobs =
      new JobBoard(bell -> new UserFocus(desk, desk.time).isInView(bell), desk.time, desk.time);
  private final Seat seat =
      new Seat(
          desk.identifier,
          jobs,
          () -> Examples.configuration(flags, "").policy(),
          () -> desk,
          mute,
          new DoNotDisturbQuestion(() -> doNotDisturb, Runnable::run, desk.time, desk.time),
          new PlanRunner(sender, () -> desk, null, null, desk.time),
          log,
          new Owner() {
            @Override
            public void check() {}

            /** As on the real loop, a task waits until the present one has ended. */
            @Override
            public void execute(Runnable task) {
              after(0, task);
            }

            @Override
            public Runnable after(long millis, Runnable task) {
              return desk.time.after(millis, task);
            }
          },
          desk.time);

  @ParameterizedTest
  @CsvSource({
    "-unfocused, current, 7, 60000, FATE_SILENT",
    "-unfocused, current, 8, 60000, FATE_PLAYED",
    "-unfocused, current inactive, 7, 60000, FATE_SILENT",
    "-unfocused, flagged, 7, 0, FATE_PLAYED",
    "+typing, current, 7, 0, FATE_SILENT",
    "+typing, current, 7, 60000, FATE_PLAYED",
    "+typing, current, 8, 0, FATE_PLAYED",
    "+typing, current inactive, 7, 0, FATE_PLAYED",
    "+typing, flagged, 7, 0, FATE_PLAYED"
  })
  void paneIsSilencedOnlyWhereTheUserIs(
      String flag, String state, int focus, long millisSinceKey, Fate fate) {
    flags = flag;
    desk.focus = focus;
    desk.millisSinceKey = millisSinceKey;
    desk.tmux.pane("work:0.0", "make", state);
    desk.tmux.attach(desk.xterm(7), "work");
    ring(7);
    assertThat(replies).containsExactly(fate);
  }

  @ParameterizedTest
  @CsvSource({"0, true, FATE_SILENT", "60000, true, FATE_PLAYED", "0, false, FATE_PLAYED"})
  void tabIsInViewOnlyIfItsBellAnswersAKeyThere(long millisSinceKey, boolean isAlone, Fate fate) {
    flags = "-unfocused";
    FakeProcesses.Fake terminal = desk.processes.start("lxterminal");
    desk.addWindow(7, "Lxterminal", terminal);
    terminal.onNewTty("bash").typed(Typed.PERHAPS);
    FakeProcesses.Fake other = terminal.onNewTty("bash");
    if (isAlone) {
      other.silent();
    }
    desk.focus = 7;
    desk.millisSinceKey = millisSinceKey;
    ring(7);
    assertThat(replies).containsExactly(fate);
  }

  @ParameterizedTest
  @CsvSource({
    "JUST_NOW, 0, FATE_SILENT",
    "PERHAPS, 0, FATE_PLAYED",
    "NO, 0, FATE_PLAYED",
    "JUST_NOW, 900, FATE_PLAYED",
    "JUST_NOW, , FATE_SILENT",
    "PERHAPS, , FATE_PLAYED"
  })
  void onWaylandTheTtyMustConfirmTheCompositorsInput(
      Typed typed, Long millisSinceInput, Fate fate) {
    flags = "+typing";
    desk.wayland = true;
    desk.millisSinceInput =
        millisSinceInput == null ? OptionalLong.empty() : OptionalLong.of(millisSinceInput);
    FakeProcesses.Fake foot = desk.processes.start("foot");
    foot.onNewTty("bash").typed(typed);
    ringByHook(foot);
    assertThat(replies).containsExactly(fate);
  }

  @Test
  void inputDoesNotBringAWindowThatIsNotKnownIntoView() {
    flags = "-unfocused";
    desk.wayland = true;
    desk.millisSinceInput = OptionalLong.of(0);
    FakeProcesses.Fake foot = desk.processes.start("foot");
    foot.onNewTty("bash").typed(Typed.JUST_NOW);
    ringByHook(foot);
    assertThat(replies).containsExactly(Fate.FATE_PLAYED);
  }

  @ParameterizedTest
  @CsvSource({"none, FATE_SILENT, ''", "new, FATE_PLAYED, make", "old, FATE_PLAYED, ''"})
  void urgencyTellsASiblingWindowsBellFromTyping(String urgency, Fate fate, String command) {
    flags = "+typing";
    desk.wayland = true;
    desk.millisSinceInput = OptionalLong.of(0);
    FakeProcesses.Fake foot = desk.processes.start("foot");
    foot.onNewTty("bash").typed(Typed.JUST_NOW);
    foot.onNewTty("make");
    desk.addWindow(-1, "", foot);
    desk.addWindow(-2, "", foot);
    desk.focus = -1;
    if (!urgency.equals("none")) {
      (urgency.equals("new") ? desk.newlyUrgent : desk.stillUrgent).add(-2);
    }
    ringByHook(foot);
    assertThat(replies).containsExactly(fate);
    assertThat(played.get(0).getCommand()).isEqualTo(command);
  }

  @ParameterizedTest
  @CsvSource({"foot, 2, -2", "foot, 3, 0", "kitty, 2, 0"})
  void nativeWindowsAreMatchedInOrderOnlyIfEachHasOneTty(String name, int ttys, int window) {
    FakeProcesses.Fake terminal = desk.processes.start(name);
    List<FakeProcesses.Fake> shells =
        Stream.generate(() -> terminal.onNewTty("bash")).limit(ttys).toList();
    desk.addWindow(-1, "", terminal);
    desk.addWindow(-2, "", terminal);
    Sender script = new Sender(shells.get(1).child("curl").pid, 0, 0);
    seat.receive(desk.sent("", 0, Work.NONE), script, outcome -> {});
    assertThat(unseenWindows()).containsExactly(window);
    assertThat(played.get(0).getClientClass()).isEqualTo(name);
  }

  @ParameterizedTest
  @CsvSource({
    "1111, current, FATE_SILENT",
    "1111, flagged, FATE_PLAYED",
    "0111, current, FATE_PLAYED",
    "1101, current, FATE_PLAYED",
    "1110, current, FATE_PLAYED"
  })
  void withNoWindowTmuxSaysWhetherItsTerminalHasTheFocus(String signs, String state, Fate fate) {
    flags = "-unfocused";
    desk.wayland = true;
    FakeProcesses.Fake foot = desk.processes.start("foot");
    desk.tmux.pane("work:0.0", "make", state);
    desk.tmux.attach(foot.onNewTty("bash"), "work", signs);
    ringByHook(foot);
    assertThat(replies).containsExactly(fate);
  }

  @Test
  void mutedBellIsNeverSent() {
    desk.xterm(7);
    mute.start(0, false);
    ring(7);
    assertThat(played).isEmpty();
  }

  @Test
  void mutedBellIsRecorded() {
    desk.xterm(7);
    mute.start(0, false);
    ring(7);
    assertThat(log.history().get(0).getOutcome().getFate()).isEqualTo(Fate.FATE_MUTED);
  }

  @ParameterizedTest
  @CsvSource({"-dnd, FATE_MUTED, -dnd", "+dnd, FATE_PLAYED, ''"})
  void doNotDisturbHoldsABellThatThenWaits(String flag, Fate fate, String decidedBy) {
    flags = flag;
    doNotDisturb = true;
    desk.xterm(7);
    ring(7);
    assertThat(jobs.jobs().waiting())
        .singleElement()
        .extracting(
            entry -> entry.shown().outcome().getFate(),
            entry -> entry.shown().outcome().getDecidedBy())
        .containsExactly(fate, decidedBy);
  }

  @ParameterizedTest
  @CsvSource({"backup, FAILED, 1", "backup, NONE, 0", "'', FAILED, 0"})
  void bellWithNoPlaceWaitsOnlyIfItIsNamedNews(String command, Kind kind, int entries) {
    seat.receive(desk.sent("", 0, new Work(command, kind, "")), Sender.NONE, outcome -> {});
    assertThat(jobs.jobs().waiting()).hasSize(entries);
  }

  @Test
  void sessionsPromptIsSilent() {
    HookReport prompt = HookReport.newBuilder().setCause(HookReport.Cause.CAUSE_PROMPT).build();
    seat.receive(
        desk.sent("", 0, Work.NONE).reportedAs(prompt),
        Sender.NONE,
        outcome -> replies.add(outcome.getFate()));
    assertThat(replies).containsExactly(Fate.FATE_SILENT);
    assertThat(log.history()).isEmpty();
  }

  @Test
  void paneOfAStalledTmuxIsFoundLater() {
    FakeProcesses.Fake shell = desk.tmux.pane("work:2.0", "bash", "");
    List<String> answer = List.copyOf(desk.tmux.lines);
    desk.tmux.lines.clear();
    seat.receive(
        desk.sent("", 0, new Work("make", Kind.FAILED, "")),
        new Sender(shell.child("curl").pid, 0, 0),
        outcome -> {});
    desk.tmux.lines.addAll(answer);
    Place pane = jobs.jobs().waiting().get(0).place();
    assertThat(new PaneSearch(desk.places).find(List.of(pane)).found().get(pane).place().label())
        .isEqualTo("tmux work:2");
  }

  @Test
  void reminderLeavesItsEntryAsItWas() {
    desk.xterm(7);
    ring(7);
    List<Job> before = jobs.jobs().waiting();
    seat.remind(before.get(0).bell(), outcome -> {});
    assertThat(played).extracting(BellEvent::getName).containsExactly("", "Reminder");
    assertThat(jobs.jobs().waiting()).isEqualTo(before);
  }

  @Test
  void reminderCanBeFoundToWithdrawUntilItHasAnOutcome() {
    Bell question = Examples.failedBuild();
    seat.remind(question, outcome -> {});
    assertThat(seat.pendingCopyOf(question)).map(Bell::name).contains("Reminder");
    desk.time.pass(1);
    assertThat(seat.pendingCopyOf(question)).isEmpty();
  }

  @Test
  void secondReportOfABellIsAnsweredAsSilent() {
    ringInTwoTerminals();
    assertThat(replies).containsExactly(Fate.FATE_PLAYED, Fate.FATE_SILENT);
  }

  @Test
  void secondReportOfABellIsNotRecorded() {
    ringInTwoTerminals();
    assertThat(log.history()).hasSize(1);
  }

  @Test
  void unseenBellsComeLatestFirst() {
    desk.xterm(7);
    desk.xterm(8);
    ring(7);
    ring(8);
    assertThat(unseenWindows()).containsExactly(8, 7);
  }

  @Test
  void bellInViewDoesNotWait() {
    desk.focus = 9;
    desk.xterm(7);
    desk.xterm(9);
    ring(7);
    ring(9);
    assertThat(unseenWindows()).containsExactly(7);
  }

  private List<Integer> unseenWindows() {
    return jobs.jobs().waiting().stream().map(entry -> entry.bell().program().window()).toList();
  }

  private void ringInTwoTerminals() {
    desk.tmux.pane("work:0.0", "make", "current");
    desk.tmux.attach(desk.xterm(7), "work");
    desk.tmux.attach(desk.xterm(8), "work");
    ring(7);
    ring(8);
  }

  private void ring(int window) {
    seat.receive(desk.belFrom(window), Sender.NONE, outcome -> replies.add(outcome.getFate()));
    desk.time.pass(50);
  }

  private void ringByHook(FakeProcesses.Fake terminal) {
    Sender hook = new Sender(terminal.child("curl").pid, terminal.pid, 0);
    seat.receive(
        desk.sent("foot", terminal.pid, Work.NONE),
        hook,
        outcome -> replies.add(outcome.getFate()));
  }
}
