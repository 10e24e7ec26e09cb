package belfry.agent.jobs;

import belfry.agent.Examples;
import belfry.agent.FakeTime;
import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.agent.bell.Sight;
import belfry.agent.bell.Tty;
import belfry.agent.bell.View;
import belfry.agent.bell.Work;
import belfry.common.bell.Kind;
import belfry.v1.HookReport;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * A board that a test drives with words. A step is a pause in milliseconds, or {@code WHO.WHAT}, or
 * {@code WHAT} alone for claude. Who is a command, which has a session and a tty of its own unless
 * the test says otherwise. {@code claude/sub} is its subagent.
 */
public final class JobSteps {
  public final FakeTime time = new FakeTime();
  public final JobBoard board = new JobBoard(bell -> this.isInView, time, time);

  /** Each bell that rang, as the state that it asks for. */
  public final List<String> rung = new ArrayList<>();

  public boolean isInView;
  public UnaryOperator<Place> places = UnaryOperator.identity();
  public UnaryOperator<HookReport.Builder> hooks = UnaryOperator.identity();

  private final List<String> commands = new ArrayList<>();

  public JobSteps take(String steps) {
    for (String step : steps.split(" +")) {
      time.pass(step.matches("\\d+") ? Long.parseLong(step) : 1);
      if (!step.matches("\\d+")) {
        String[] parts = (step.contains(".") ? step : "claude." + step).split("\\.");
        take(parts[0], parts[1]);
      }
    }
    board.jobs();
    return this;
  }

  /** Such as "claude attention, make failed". */
  public String listed() {
    return board.jobs().listed().stream()
        .map(job -> job.bell().work().command() + " " + job.state().word())
        .collect(Collectors.joining(", "));
  }

  public Bell bell(String who, String what) {
    String command = who.split("/")[0];
    if (!commands.contains(command)) {
      commands.add(command);
    }
    HookReport.Builder hook = HookReport.newBuilder().setCause(causeOf(what));
    if (hook.getCauseValue() > HookReport.Cause.CAUSE_SHELL_HOOK_VALUE) {
      hook.setSession(command).setAsker(who.substring(command.length()));
    }
    if (what.contains(":")) {
      hook.setBackground(what.split(":")[1].replace("+", " ")).setWants(what.split(":")[1]);
    }
    Kind kind =
        switch (what.split(":")[0]) {
          case "ask", "askAgain", "calls" -> Kind.ATTENTION;
          case "done", "doneAgain", "passes" -> Kind.DONE;
          case "failed", "fails" -> Kind.FAILED;
          default -> Kind.NONE;
        };
    Place place =
        Place.of(new View(7, true, Sight.ACTIVE)).onTty(new Tty(commands.indexOf(command) + 1));
    Bell example = Examples.failedBuild().again(time.nanos(), "");
    return example
        .identified(example.program(), new Work(command, kind, "/src/api"), places.apply(place))
        .reportedAs(hooks.apply(hook).build());
  }

  private void take(String who, String what) {
    if (what.equals(what.toUpperCase(Locale.ROOT))) {
      for (Job job : board.jobs().all()) {
        if (job.bell().work().command().equals(who)) {
          board.apply(job.key(), JobEvent.What.valueOf(what));
        }
      }
      return;
    }
    take(bell(who, what));
  }

  void take(Bell bell) {
    board.take(bell, ring -> ring.ifPresent(this::ring));
  }

  private void ring(Bell bell) {
    rung.add(State.of(bell.work().kind()).word());
    board.rang(bell, true);
  }

  private static HookReport.Cause causeOf(String what) {
    return switch (what.split(":")[0]) {
      case "ask", "done", "failed", "over" -> HookReport.Cause.CAUSE_NEWS;
      case "askAgain", "doneAgain" -> HookReport.Cause.CAUSE_NEWS_AGAIN;
      case "prompt" -> HookReport.Cause.CAUSE_PROMPT;
      case "tool" -> HookReport.Cause.CAUSE_TOOL_END;
      case "answer" -> HookReport.Cause.CAUSE_ANSWER;
      case "stop" -> HookReport.Cause.CAUSE_QUIET_END;
      case "exit" -> HookReport.Cause.CAUSE_SESSION_END;
      case "mayAsk" -> HookReport.Cause.CAUSE_MAY_ASK;
      case "passes", "fails", "ends" -> HookReport.Cause.CAUSE_SHELL_HOOK;
      case "beep", "calls" -> HookReport.Cause.CAUSE_UNSPECIFIED;
      default -> throw new IllegalArgumentException(what);
    };
  }
}
