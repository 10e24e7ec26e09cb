package belfry.agent.act;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Event;
import belfry.agent.bell.Sight;
import belfry.agent.bell.View;
import belfry.agent.decide.Plan;
import belfry.agent.decide.Policy;
import belfry.agent.decide.rules.Action;
import belfry.agent.decide.rules.EventText;
import belfry.agent.decide.rules.ShellCommand;
import belfry.agent.decide.rules.Template;
import belfry.agent.decide.rules.Variables;
import belfry.agent.desktop.Desktop;
import belfry.common.Clock;
import belfry.common.Text;
import belfry.common.bell.BellWords;
import belfry.common.bell.Kind;
import belfry.common.bell.Speaker;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import belfry.v1.Origin;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Carries out plans: the sounds first, since they are the most urgent, and then the rest. */
public final class PlanRunner {
  private final BellSender sender;
  private final Supplier<Desktop> desktop;
  private final Notifier notifier;
  private final CommandRunner commands;
  private final Clock clock;

  public PlanRunner(
      BellSender sender,
      Supplier<Desktop> desktop,
      Notifier notifier,
      CommandRunner commands,
      Clock clock) {
    this.sender = sender;
    this.desktop = desktop;
    this.notifier = notifier;
    this.commands = commands;
    this.clock = clock;
  }

  /** {@code reply} gets the outcome of each sound. */
  public void carryOut(Event event, Policy policy, Plan plan, Consumer<BellOutcome> reply) {
    ActionRecord record = new ActionRecord(plan);
    Consumer<Plan.Sound> play =
        sound -> sender.send(sender.message(event, policy, sound), plan.muted(), record, reply);
    plan.sounds().forEach(play);
    if (plan.commandMuted()) {
      record.explainSilence(Fate.FATE_MUTED);
    }
    // However many commands fail, the bell gets its usual sound once.
    AtomicBoolean failed = new AtomicBoolean();
    Runnable onFailure =
        () -> {
          if (!failed.getAndSet(true) && isFresh(event)) {
            plan.ifCommandFails().ifPresent(play);
          }
        };
    for (Action action : plan.actions()) {
      if (action instanceof Action.Shell shell) {
        boolean taken =
            commands.run(
                () -> command(shell.command(), event),
                clock.nanos() + Speaker.FRESH_NANOS,
                onFailure);
        record.explainSilence(taken ? Fate.FATE_COMMAND : Fate.FATE_FLOOD);
      } else {
        show(action, event, policy, plan, record);
      }
    }
    record.finish();
  }

  private void show(Action action, Event event, Policy policy, Plan plan, ActionRecord record) {
    int window = event instanceof Bell bell ? bell.program().window() : 0;
    if (action instanceof Action.Echo echo) {
      commands.print(echo.text().expand(Variables.of(event), Text::printable));
      record.add("printed", true);
    } else if (action == Action.Simple.PRINT_EVENT) {
      commands.print(EventText.of(event));
      record.add("printed", true);
    } else if (action instanceof Action.Notify notify && isFresh(event)) {
      record.add("notified", notifyOf(event, notify.text(), plan.muted()));
    } else if (action == Action.Simple.URGENT && event instanceof Bell bell) {
      record.add("marked urgent", markUrgent(bell));
    } else if (action == Action.Simple.FLASH_WINDOW && isFresh(event)) {
      record.add("flashed", desktop.get().flash(window, policy.flash()));
    } else if (action == Action.Simple.FLASH_SCREEN && isFresh(event)) {
      record.add("flashed", desktop.get().flash(0, policy.flash()));
    }
  }

  /** No window is marked if the user is in one of them already. */
  private boolean markUrgent(Bell bell) {
    List<View> views = bell.place().views();
    return !views.isEmpty()
        && views.stream().noneMatch(this::holdsTheUser)
        && desktop.get().markUrgent(views.get(0).window());
  }

  /** A guessed window stands for all of its program's, unless the place is known to be hidden. */
  private boolean holdsTheUser(View view) {
    boolean onlyThisWindow = view.exact() || view.sight() == Sight.HIDDEN;
    return desktop.get().hasFocus(new View(view.window(), onlyThisWindow, view.sight()));
  }

  private boolean notifyOf(Event event, Template text, boolean muted) {
    String own = text.expand(Variables.of(event), value -> value);
    if (!(event instanceof Bell bell) || bell.origin() == Origin.ORIGIN_ACCESSX) {
      String news = event instanceof Bell feedback ? desktop.get().keyboardNews(feedback) : "";
      String summary = news.isEmpty() ? "Keyboard" : news;
      return !(news + own).isEmpty()
          && notifier.show("keyboard", new Notifier.Notification(summary, own, null, false));
    }
    BellEvent described = BellSender.describe(bell, BellEvent.newBuilder()).build();
    String detail =
        Stream.of(
                bell.wants(),
                BellWords.ending(described),
                described.getTitle(),
                described.getPlace())
            .filter(line -> !line.isEmpty())
            .collect(Collectors.joining("\n"));
    // Desktops show an urgent notification even under do-not-disturb.
    boolean isUrgent = bell.work().kind() == Kind.ATTENTION && !muted;
    String body = text.text().isEmpty() ? detail : own;
    return notifier.show(
        Notifier.keyOf(bell),
        new Notifier.Notification(BellWords.phrase(described), body, bell, isUrgent));
  }

  private static ShellCommand command(Template template, Event event) {
    ShellCommand command = ShellCommand.of(template, Variables.of(event));
    if (event.origin() == Origin.ORIGIN_SOCKET) {
      // Or a command that calls belfry-ring could match its own rule for ever.
      command.environment().put("BELFRY_SOCKET", "/dev/null");
    }
    return command;
  }

  private boolean isFresh(Event event) {
    return (event instanceof Bell bell && bell.isNews())
        || clock.nanos() < event.stamp().nanos() + Speaker.FRESH_NANOS;
  }
}
