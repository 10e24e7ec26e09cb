package belfry.agent.respond;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Event;
import belfry.agent.rules.Action;
import belfry.agent.rules.EventText;
import belfry.agent.rules.Rule;
import belfry.agent.rules.ShellCommand;
import belfry.agent.rules.Situation;
import belfry.agent.rules.Template;
import belfry.agent.rules.Variables;
import belfry.common.Text;
import belfry.common.bell.Speaker;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Origin;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The response to one event: the sound first, since it is the most urgent, and then the rest. */
final class Response {
  private final Responder.Means means;
  private final Event event;
  private final Situation situation;
  private final Policy policy;
  private final Optional<Rule> rule;
  private final List<Action> actions;
  private final Consumer<BellOutcome> reply;

  /** Its window has the focus, and the user wants to hear only of those that do not. */
  private final boolean excused;

  private final int volume;
  private boolean sounded;

  Response(
      Responder.Means means,
      Event event,
      Situation situation,
      Policy policy,
      Optional<Rule> rule,
      Consumer<BellOutcome> reply) {
    this.means = means;
    this.event = event;
    this.situation = situation;
    this.policy = policy;
    this.rule = rule;
    this.reply = reply;
    actions = rule.isEmpty() ? List.of() : rule.get().actions();
    excused = policy.unfocusedOnly() && isOrdinaryBell() && situation.hasFocus();
    int chosen = policy.volume();
    for (Action action : actions) {
      chosen = action instanceof Action.Volume own ? own.volume() : chosen;
    }
    volume = excused || actions.contains(Action.Simple.SILENCE) ? 0 : chosen;
  }

  void carryOut() {
    sound();
    if (rule.isEmpty() && policy.habits().printsUnmatched()) {
      means.commands().print(EventText.of(event));
    }
    actions.forEach(this::act);
    if (isOrdinaryBell() && !excused && !actions.contains(Action.Simple.IGNORE)) {
      policy.cues().forEach(this::act);
    }
  }

  private void sound() {
    boolean usual = asksForSound();
    for (Action action : actions) {
      usual &= !action.replacesUsualSound();
      if (action instanceof Action.Sound sound) {
        play(sound);
      }
    }
    if (usual || actions.contains(Action.Simple.USUAL_SOUND)) {
      ringUsualSound();
    } else if (asksForSound() && !sounded) {
      // So that the history shows the bell, and that it was silent.
      send("", 0);
    }
  }

  private void act(Action action) {
    Desktop desktop = means.desktop().get();
    if (action instanceof Action.Shell shell) {
      run(shell.command());
    } else if (action instanceof Action.Echo echo) {
      means.commands().print(echo.text().expand(Variables.of(event), Text::printable));
    } else if (action == Action.Simple.PRINT_EVENT) {
      means.commands().print(EventText.of(event));
    } else if (action == Action.Simple.URGENT
        && event instanceof Bell bell
        && !situation.hasFocus()) {
      desktop.markUrgent(bell);
    } else if (action == Action.Simple.FLASH_WINDOW && event instanceof Bell bell && isFresh()) {
      desktop.flashWindow(bell);
    } else if ((action == Action.Simple.FLASH_WINDOW || action == Action.Simple.FLASH_SCREEN)
        && isFresh()) {
      desktop.flashScreen();
    }
  }

  private void play(Action.Sound sound) {
    if (policy.rules().soundCommand().isEmpty()) {
      ring(policy.rules().fileFor(sound, Variables.of(event)));
    } else if (volume != 0 && BellSender.percent(event, policy, true) != 0) {
      run(policy.rules().commandFor(sound));
    }
  }

  private void ringUsualSound() {
    ring(event instanceof Bell bell ? bell.sound() : "");
  }

  private void ring(String sound) {
    sounded = true;
    send(sound, volume);
  }

  private void send(String sound, int atVolume) {
    BellEvent message = means.sender().message(event, policy, sound, atVolume).build();
    if (means.trace().isDebugEnabled()) {
      means.trace().debug("bell {}: sent at gain {}", message.getSequence(), message.getGain());
    }
    means.sender().send(message, reply);
  }

  /** A bell whose command fails at once is not lost: it gets the usual sound. */
  private void run(Template template) {
    means
        .commands()
        .run(
            () -> command(template),
            means.clock().nanos() + Speaker.FRESH_NANOS,
            () ->
                means
                    .eventThread()
                    .execute(
                        () -> {
                          if (asksForSound() && !sounded && isFresh()) {
                            ringUsualSound();
                          }
                        }));
  }

  private ShellCommand command(Template template) {
    ShellCommand command = ShellCommand.of(template, Variables.of(event));
    if (event instanceof Bell bell && bell.origin() == Origin.ORIGIN_SOCKET) {
      // Or a command that calls belfry-ring could match its own rule for ever.
      command.environment().put("BELFRY_SOCKET", "/dev/null");
    }
    return command;
  }

  private boolean asksForSound() {
    return event instanceof Bell bell && !bell.tone().eventOnly();
  }

  private boolean isOrdinaryBell() {
    return asksForSound() && ((Bell) event).origin() != Origin.ORIGIN_ACCESSX;
  }

  private boolean isFresh() {
    return means.clock().nanos() < event.stamp().nanos() + Speaker.FRESH_NANOS;
  }
}
