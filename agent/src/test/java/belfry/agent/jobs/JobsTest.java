package belfry.agent.jobs;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.agent.bell.Program;
import belfry.agent.bell.Sight;
import belfry.agent.bell.Stamp;
import belfry.agent.bell.Terminal;
import belfry.agent.bell.Tone;
import belfry.agent.bell.Tty;
import belfry.agent.bell.Typed;
import belfry.agent.bell.View;
import belfry.v1.Origin;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JobsTest {
  private final JobSteps steps = new JobSteps();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          # the steps                                     | the list           | what rang
          prompt                                          | claude working     |
          prompt done                                     | claude done        | done
          prompt failed exit                              | claude failed      | failed
          prompt over                                     | claude bell        | bell
          prompt stop                                     |                    |
          prompt done SEEN                                |                    | done
          prompt done KEY                                 |                    | done
          prompt done tool                                | claude working     | done
          prompt done claude/sub.tool                     | claude done        | done
          prompt claude/sub.stop                          | claude working     |
          prompt ask SEEN                                 | claude attention   | attention
          prompt ask tool                                 | claude attention   | attention
          prompt ask KEY                                  | claude working     | attention
          prompt ask answer                               | claude working     | attention
          prompt ask prompt                               | claude working     | attention
          prompt ask done                                 | claude done        | attention done
          prompt ask stop                                 |                    | attention
          prompt ask exit                                 |                    | attention
          prompt ask PROCESS_ENDED                        |                    | attention
          prompt ask DISMISSED                            |                    | attention
          prompt done PLACE_CLOSED                        |                    | done
          prompt done PROCESS_ENDED                       | claude done        | done
          prompt claude/sub.ask done                      | claude attention   | attention done
          prompt claude/sub.ask done claude/sub.stop      | claude done        | attention done
          prompt claude/sub.ask claude/other.stop answer  | claude attention   | attention
          prompt ask askAgain                             | claude attention   | attention
          prompt ask ask                                  | claude attention   | attention attention
          prompt ask KEY askAgain                         | claude attention   | attention attention
          claude/a.ask claude/b.mayAsk:x askAgain claude/a.stop | claude attention | attention attention
          failed claude/b.mayAsk:x askAgain claude/b.stop | claude failed      | failed attention
          prompt mayAsk tool                              | claude working     |
          prompt done SEEN doneAgain                      |                    | done
          prompt done:server                              | claude working     |
          prompt done:server doneAgain                    | claude done        | done
          prompt done:server prompt done:server           | claude done        | done
          prompt done:server prompt done:server+test      | claude working     |
          prompt failed:server                            | claude failed      | failed
          make.fails make.passes                          | make done          | failed done
          make.fails make.beep                            | make failed        | failed bell
          make.ends make.KEY                              |                    | bell
          make.beep make.fails                            | make failed        | bell failed
          make.calls make.SEEN                            | make attention     | attention
          make.calls make.KEY                             |                    | attention
          ask codex.prompt codex.done codex.KEY           | claude attention   | attention done
          """)
  void eventsGiveThatList(String events, String listed, String rung) {
    steps.take(events);
    assertThat(steps.listed()).isEqualTo(listed == null ? "" : listed);
    assertThat(String.join(" ", steps.rung)).isEqualTo(rung == null ? "" : rung);
  }

  @ParameterizedTest
  @CsvSource({
    "done beep 1000, done",
    "prompt beep 100 done 1000, done",
    "prompt beep 800 done, bell done",
    "beep done, bell done",
    "done 60000 beep 1000, done",
    "done 80000 beep 1000, done bell",
    "done 5000 prompt 5000 beep 1000, done bell",
    "done vim.beep, done bell",
    "codex.done 2000 codex.beep 700, done",
    "codex.done 8000 codex.beep 1000, done bell"
  })
  void codingAgentsOwnBelRingsOnlyIfItsHookDoesNot(String events, String rung) {
    assertThat(String.join(" ", steps.take(events).rung)).isEqualTo(rung);
  }

  @ParameterizedTest
  @CsvSource({"NO, attention", "PERHAPS, bell attention"})
  void namelessBelBesideAWorkingSessionWaitsForItsHookUnlessItFollowsAKey(
      Typed typed, String rung) {
    steps.places = place -> place.onTty(new Tty(1)).withTyped(typed);
    assertThat(String.join(" ", steps.take("prompt .beep 300 ask 400").rung)).isEqualTo(rung);
  }

  @ParameterizedTest
  @CsvSource({"prompt, 300 done 400, done", "prompt done, 700, done", "prompt, 700, bell"})
  void compositorsBellWithNoPlaceRingsOnlyIfNoHookDoes(String before, String after, String rung) {
    Stamp now = Stamp.at(steps.take(before).time.nanos());
    steps.take(new Bell(now, Origin.ORIGIN_COMPOSITOR, "", Tone.plain(50), 0, Program.UNKNOWN));
    assertThat(String.join(" ", steps.take(after).rung)).isEqualTo(rung);
  }

  @ParameterizedTest
  @CsvSource({"done vim.beep, done", "done 2000 vim.beep, done bell"})
  void anyBelJustAfterNewsAtItsPlaceIsThatNews(String events, String rung) {
    steps.places = place -> place.onTty(new Tty(1));
    assertThat(String.join(" ", steps.take(events).rung)).isEqualTo(rung);
  }

  @ParameterizedTest
  @CsvSource({
    "prompt 3000 done, '', ''",
    "prompt 20000 done, done, ''",
    "prompt failed, failed, ''",
    "prompt ask, attention, claude attention",
    "vim.beep, bell, ''"
  })
  void inViewOnlyAQuestionWaits(String events, String rung, String listed) {
    steps.isInView = true;
    assertThat(String.join(" ", steps.take(events).rung)).isEqualTo(rung);
    assertThat(steps.listed()).isEqualTo(listed);
  }

  @Test
  void orderIsByStateThenTheNewestFirst() {
    steps.take("a.passes b.ask c.beep d.prompt e.fails f.ask g.done");
    assertThat(steps.listed())
        .isEqualTo("f attention, b attention, e failed, g done, a done, c bell, d working");
  }

  @Test
  void fullListDropsItsLeastUrgent() {
    steps.take("first.fails");
    IntStream.range(0, 140).forEach(n -> steps.take("n" + n + ".beep"));
    assertThat(steps.board.jobs().all()).hasSize(Jobs.MAX_JOBS);
    assertThat(steps.listed()).startsWith("first failed, n139 bell");
  }

  @Test
  void sessionThatEndedLongAgoIsForgotten() {
    steps.take("prompt exit 600000 make.fails");
    assertThat(steps.board.jobs().all()).hasSize(1);
  }

  @Test
  void twoSessionsAtOnePlaceAreTwoJobs() {
    steps.places = place -> Place.UNKNOWN;
    steps.take("codex.ask");
    steps.hooks = hook -> hook.setSession("other");
    assertThat(steps.take("codex.done").listed()).isEqualTo("codex attention, codex done");
  }

  @Test
  void farSessionChangesNoLocalJobOfTheSameId() {
    steps.take("ask");
    steps.places = place -> place.inside("ssh tower").onAFarMachine();
    assertThat(steps.take("prompt").listed()).isEqualTo("claude attention, claude working");
  }

  @Test
  void twoPanesBehindOneSshAreTwoJobs() {
    steps.places = place -> place.onTty(new Tty(1)).inside("ssh tower").onAFarMachine();
    steps.hooks = hook -> hook.setTty("pts/1");
    steps.take("make.fails");
    steps.hooks = hook -> hook.setTty("pts/2");
    assertThat(steps.take("lint.passes").listed()).isEqualTo("make failed, lint done");
  }

  @ParameterizedTest
  @CsvSource({"KEY, claude attention", "tool, claude working"})
  void farQuestionIsAnsweredByItsToolAndNotByAKey(String step, String listed) {
    steps.places = Place::onAFarMachine;
    assertThat(steps.take("ask " + step).listed()).isEqualTo(listed);
  }

  @ParameterizedTest
  @CsvSource({"KEY, claude attention", "tool, claude working"})
  void readInATabMayBeOnlyALook(String step, String listed) {
    Terminal tabs =
        new Terminal(5, "lxterminal", 0, 1, false, new View(7, true, Sight.IN_SOME_TAB));
    steps.places = place -> place.withTerminals(List.of(tabs));
    assertThat(steps.take("ask " + step).listed()).isEqualTo(listed);
  }

  @ParameterizedTest
  @CsvSource({
    "true, ask PLACE_CLOSED, claude attention",
    "true, ask PLACE_CLOSED tool, claude working",
    "false, ask PLACE_CLOSED, ''"
  })
  void questionInAFarTmuxOutlastsItsLogin(boolean inTmux, String events, String listed) {
    steps.places = place -> place.inside("ssh tower").onAFarMachine();
    steps.hooks = hook -> hook.setInMultiplexer(inTmux);
    assertThat(steps.take(events).listed()).isEqualTo(listed);
  }

  @Test
  void reportThatIsSentAgainIsTakenOnce() {
    steps.hooks = hook -> hook.setId("1");
    assertThat(steps.take("make.fails make.KEY make.fails").rung).containsExactly("failed");
  }

  @ParameterizedTest
  @CsvSource({
    "done, tool, 99990, claude done",
    "done, tool, 100010, claude working",
    "done, tool, 50, claude working",
    "prompt, done, 99990, claude working",
    "tool, ask, 99990, claude attention",
    "done, ask answer, 99990, claude done",
    "answer, ask, 99990, claude working",
    "exit, ask, 99990, ''",
    "exit, failed, 99990, claude failed",
    "claude/sub.tool, done, 99990, claude done"
  })
  void eventThatWasOvertakenIsIgnoredUnlessItIsStillNews(
      String first, String second, long uptime, String listed) {
    steps.hooks = hook -> hook.setUptimeCentis(100_000);
    steps.take(first);
    steps.hooks = hook -> hook.setUptimeCentis(uptime);
    assertThat(steps.take(second).listed()).isEqualTo(listed);
  }

  @Test
  void promptThatIsShownSaysWhatItsPermissionWanted() {
    steps.take("prompt mayAsk:Bash askAgain");
    assertThat(steps.board.jobs().waiting().get(0).bell().wants()).isEqualTo("Bash");
  }

  @Test
  void unansweredLookUpLeavesASessionsPlace() {
    Place known = steps.take("prompt").board.jobs().all().get(0).place();
    steps.places = place -> Place.UNKNOWN;
    assertThat(steps.take("ask").board.jobs().all().get(0).place()).isEqualTo(known);
  }

  @Test
  void newsThatTheRulesIgnoreIsNotListed() {
    Bell question = steps.take("ask").board.jobs().all().get(0).bell();
    steps.board.rang(question, false);
    assertThat(steps.listed()).isEqualTo("claude working");
  }

  /** The model is only who has asked and not been answered, by the table in the manual. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void questionIsListedExactlyUntilItIsAnswered(int seed) {
    Random random = new Random(seed);
    List<String> askers = List.of("a", "a/sub", "b", "b/sub", "c");
    List<String> events =
        List.of(
            "ask", "ask", "tool", "answer", "stop", "done", "failed", "prompt", "mayAsk", "beep",
            "SEEN", "KEY", "exit");
    Set<String> open = new HashSet<>();
    for (int i = 0; i < 400; i++) {
      String who = askers.get(random.nextInt(askers.size()));
      String session = who.substring(0, 1);
      String what = events.get(random.nextInt(events.size()));
      steps.take((what.matches("[A-Z]+") ? session : who) + "." + what);
      switch (what) {
        case "ask" -> open.add(who);
        case "answer", "stop", "done", "failed" -> open.remove(who);
        case "prompt", "KEY", "exit" -> open.removeIf(asker -> asker.startsWith(session));
        default -> {}
      }
      assertThat(steps.board.jobs().all())
          .filteredOn(job -> job.state() == State.ATTENTION)
          .map(job -> job.bell().work().command())
          .containsExactlyInAnyOrderElementsOf(
              open.stream().map(it -> it.substring(0, 1)).collect(toSet()));
    }
  }
}
