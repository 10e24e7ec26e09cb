package belfry.agent.act;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.FakeTime;
import belfry.agent.bell.Bell;
import belfry.agent.bell.Job;
import belfry.agent.bell.Program;
import belfry.agent.bell.Stamp;
import belfry.agent.bell.Tone;
import belfry.agent.decide.Policy;
import belfry.agent.desktop.Desktop;
import belfry.agent.desktop.FlashStyle;
import belfry.agent.rules.Action;
import belfry.agent.rules.Rules;
import belfry.agent.source.Receiver;
import belfry.common.bell.BellSink;
import belfry.common.bell.Kind;
import belfry.common.bell.Mute;
import belfry.v1.Hello;
import belfry.v1.Origin;
import belfry.v1.Synthesis;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.helpers.NOPLogger;

class ResponderTest implements Desktop {
  private final FakeTime time = new FakeTime();
  private final List<String> done = new ArrayList<>();
  private final BlockingQueue<Runnable> tasks = new LinkedBlockingQueue<>();
  private final BellSink speaker =
      (bell, reply) -> done.add(Math.round(1000 * bell.getGain()) + bell.getSound());
  private final Responder responder =
      new Responder(
          new Responder.Means(
              new BellSender(
                  speaker, (bell, outcome) -> {}, Hello.getDefaultInstance(), () -> 1, time),
              () -> this,
              (key, summary, body, bell) -> done.add(summary),
              bell -> {},
              new CommandRunner(time),
              new Mute(time),
              tasks::add,
              time,
              NOPLogger.NOP_LOGGER));
  private boolean focused;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      Bell(class=Other) ignore                    | false | 165 flash
      Bell(class=Other) ignore                    | true  | 0
      Bell() ignore                               | false | 0
      Bell() silence urgent                       | false | 0 urgent flash
      Bell(kind=failed) "oops" volume 100         | false | 500oops flash
      Bell(kind=done) ignore Bell(command=m*) "m" | false | 165m flash
      """)
  void soundComesFirstAndCuesFollow(String rules, boolean hasFocus, String expected) {
    focused = hasFocus;
    ring(rules);
    assertThat(String.join(" ", done)).isEqualTo(expected);
  }

  @Test
  void commandThatFailsGivesTheUsualSoundOnlyWhileTheBellIsFresh() throws InterruptedException {
    ring("Bell() shell \"false\"");
    tasks.poll(30, SECONDS).run();
    assertThat(done).containsExactly("0", "flash", "165");
    done.clear();
    time.pass(1001);
    ring("Bell() shell \"false\"");
    tasks.poll(30, SECONDS).run();
    assertThat(done).containsExactly("0");
  }

  private void ring(String rules) {
    Bell bell =
        new Bell(
            Stamp.at(0),
            Origin.ORIGIN_SOCKET,
            "",
            Tone.plain(50),
            0,
            new Program("App", "", "", "", 1, 0, 2),
            new Job("make", Kind.FAILED, ""),
            "");
    responder.respond(
        bell,
        new Policy(
            33,
            true,
            Synthesis.SYNTHESIS_UNSPECIFIED,
            true,
            true,
            List.of(Action.Simple.FLASH_WINDOW),
            FlashStyle.DEFAULT,
            Rules.parse(rules, "f", warning -> {}),
            Policy.XkbevdOptions.OFF),
        Receiver.NO_REPLY);
  }

  @Override
  public boolean hasFocus(Bell bell) {
    return focused;
  }

  @Override
  public boolean flash(int window, FlashStyle style) {
    return done.add("flash");
  }

  @Override
  public boolean markUrgent(int window) {
    return done.add("urgent");
  }
}
