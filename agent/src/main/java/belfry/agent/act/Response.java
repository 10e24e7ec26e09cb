package belfry.agent.act;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Event;
import belfry.agent.decide.Policy;
import belfry.agent.desktop.Desktop;
import belfry.agent.rules.Action;
import belfry.agent.rules.EventText;
import belfry.agent.rules.Rule;
import belfry.agent.rules.ShellCommand;
import belfry.agent.rules.Situation;
import belfry.agent.rules.Template;
import belfry.agent.rules.Variables;
import belfry.common.Text;
import belfry.common.bell.BellWords;
import belfry.common.bell.Speaker;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import belfry.v1.Origin;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The response to one event: the sound first, since it is the most urgent, and then the rest. */
final class Response {
  private final Responder.Means means;
  private final Desktop desktop;
  private final Event event;
  private final Situation situation;
  private final Policy policy;
  private final boolean unmatched;
  private final Consumer<BellOutcome> reply;

  /** The rule's, and then those of the flags that apply. */
  private final List<Action> actions = new ArrayList<>();

  private final ActionRecord record;

  /** A flag has it make no sound. */
  private final boolean excused;

  private final int volume;
  private boolean sounded;
  private boolean sent;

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
    this.reply = reply;
    desktop = means.desktop().get();
    unmatched = rule.isEmpty();
    rule.ifPresent(found -> actions.addAll(found.actions()));
    boolean focused = policy.unfocusedOnly() && isOrdinaryBell() && situation.hasFocus();
    boolean typed =
        !focused && !policy.soundsWhileTyping() && isOrdinaryBell() && situation.isTyping();
    excused = focused || typed;
    int chosen = policy.volume();
    for (Action action : actions) {
      chosen = action instanceof Action.Volume own ? own.volume() : chosen;
    }
    volume = excused ? 0 : chosen;
    record =
        new ActionRecord(
            focused
                ? "-unfocused"
                : typed
                    ? "+typing"
                    : rule.isPresent() ? rule.get().place() : volume == 0 ? "-volume 0" : "");
    if (!focused && !actions.contains(Action.Simple.IGNORE)) {
      for (Action cue : policy.cues()) {
        if (applies(cue, typed)) {
          actions.add(cue);
        }
      }
    }
  }

  void carryOut() {
    sound();
    if (unmatched && policy.xkbevd().printsUnmatched()) {
      means.commands().print(EventText.of(event));
    }
    actions.forEach(this::act);
    record.finish();
    if (isOrdinaryBell() && !excused && !actions.contains(Action.Simple.IGNORE)) {
      means.noticed().accept((Bell) event);
    }
  }

  /** Whether a flag's cue is for this event. A rule's own words take the place of the flag's. */
  private boolean applies(Action cue, boolean typed) {
    if (!(cue instanceof Action.Say || cue instanceof Action.Notify)) {
      return isOrdinaryBell();
    }
    if (typed || actions.stream().anyMatch(cue.getClass()::isInstance)) {
      return false;
    }
    return cue instanceof Action.Say
        ? isOrdinaryBell() && !actions.contains(Action.Simple.SILENCE)
        : asksForSound();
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
    } else if (!sounded && (asksForSound() || speech() != null)) {
      // So that the history shows the bell, and any speech has a message to go in.
      send("", 0);
    }
  }

  private void act(Action action) {
    int window = event instanceof Bell bell ? bell.program().window() : 0;
    if (action instanceof Action.Shell shell) {
      run(shell.command());
    } else if (action instanceof Action.Echo || action == Action.Simple.PRINT_EVENT) {
      means
          .commands()
          .print(
              action instanceof Action.Echo echo
                  ? echo.text().expand(Variables.of(event), Text::printable)
                  : EventText.of(event));
      record.add("printed", true);
    } else if (action instanceof Action.Notify notify && isFresh()) {
      record.add("notified", notifyOf(notify.text()));
    } else if (action == Action.Simple.URGENT && window != 0 && !desktop.hasFocus((Bell) event)) {
      record.add("marked urgent", desktop.markUrgent(window));
    } else if ((action == Action.Simple.FLASH_WINDOW || action == Action.Simple.FLASH_SCREEN)
        && isFresh()) {
      record.add(
          "flashed",
          desktop.flash(action == Action.Simple.FLASH_WINDOW ? window : 0, policy.flash()));
    }
  }

  private boolean notifyOf(Template text) {
    String own = text.expand(Variables.of(event), value -> value);
    if (!(event instanceof Bell bell) || bell.origin() == Origin.ORIGIN_ACCESSX) {
      String news = event instanceof Bell feedback ? desktop.keyboardNews(feedback) : "";
      return !(news + own).isEmpty()
          && means.notifier().show("keyboard", news.isEmpty() ? "Keyboard" : news, own, null);
    }
    BellEvent.Builder described = BellEvent.newBuilder();
    BellSender.describe(bell, described);
    String detail = String.join("\n", bell.program().title(), bell.job().place()).strip();
    String key =
        String.join(
            "\0",
            bell.program().className(),
            bell.job().command(),
            bell.job().dir(),
            bell.job().place(),
            Integer.toString(bell.program().window()));
    return means
        .notifier()
        .show(key, BellWords.phrase(described.build()), text.text().isEmpty() ? detail : own, bell);
  }

  private void play(Action.Sound sound) {
    if (policy.rules().soundCommand().isEmpty()) {
      ring(policy.rules().fileFor(sound, Variables.of(event)));
    } else if (situation.isMuted()) {
      record.explainSilence(Fate.FATE_MUTED);
    } else if (soundVolume() != 0 && BellSender.percent(event, policy, true) != 0) {
      run(policy.rules().commandFor(sound));
    }
  }

  private void ringUsualSound() {
    ring(event instanceof Bell bell ? bell.sound() : "");
  }

  private void ring(String sound) {
    sounded = true;
    send(sound, soundVolume());
  }

  private int soundVolume() {
    return actions.contains(Action.Simple.SILENCE) ? 0 : volume;
  }

  private void send(String sound, int atVolume) {
    BellEvent.Builder message = means.sender().message(event, policy, sound, atVolume);
    Action.Say say = sent ? null : speech();
    if (say != null) {
      boolean ofKeyboard =
          say.text().text().isEmpty() && event instanceof Bell && !isOrdinaryBell();
      message
          .setSpeechGain(Policy.gain(message.getVolume(), volume))
          .setSay(
              Text.cut(
                  ofKeyboard
                      ? desktop.keyboardNews((Bell) event)
                      : say.text().expand(Variables.of(event), value -> value)));
    }
    sent = true;
    if (means.trace().isDebugEnabled()) {
      means.trace().debug("bell {}: sent at gain {}", message.getSequence(), message.getGain());
    }
    means.sender().send(message.build(), record, reply);
  }

  private Action.@Nullable Say speech() {
    for (Action action : actions) {
      if (action instanceof Action.Say say) {
        return say;
      }
    }
    return null;
  }

  /** A bell whose command fails at once is not lost: it gets the usual sound. */
  private void run(Template template) {
    boolean taken =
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
    record.explainSilence(taken ? Fate.FATE_COMMAND : Fate.FATE_FLOOD);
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
