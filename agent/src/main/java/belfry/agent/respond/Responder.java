package belfry.agent.respond;

import belfry.agent.capture.Capture;
import belfry.agent.capture.Notice;
import belfry.agent.cue.Flash;
import belfry.agent.cue.Urgency;
import belfry.agent.rules.Action;
import belfry.agent.rules.EventText;
import belfry.agent.rules.Rule;
import belfry.agent.rules.ShellCommand;
import belfry.agent.rules.Template;
import belfry.agent.rules.Variables;
import belfry.agent.x11.Core;
import belfry.common.Speaker;
import belfry.common.Text;
import belfry.v1.Origin;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;

/**
 * Does what the rules and the flags say about each notice: the sound first, since it is the most
 * urgent.
 */
public final class Responder implements AutoCloseable {
  private static final List<Action> NO_RULE = List.of();

  private final Announcer announcer;
  private final Capture capture;
  private final Flash flash;
  private final Urgency urgency;
  private final Executor captureThread;
  private final Errands errands = new Errands();

  public Responder(
      Announcer announcer, Capture capture, Flash flash, Urgency urgency, Executor captureThread) {
    this.announcer = announcer;
    this.capture = capture;
    this.flash = flash;
    this.urgency = urgency;
    this.captureThread = captureThread;
  }

  public void respond(Notice notice, Policy policy) {
    Optional<Rule> rule = policy.rules().match(notice, () -> hasFocus(notice));
    boolean rehearsal = notice instanceof Notice.Bell bell && bell.rehearsal();
    List<Action> actions = rule.isEmpty() || rehearsal ? NO_RULE : rule.get().actions();
    Response response = new Response(notice, policy, actions);
    response.sound();
    if (rehearsal) {
      return;
    }
    if (rule.isEmpty() && policy.printsUnmatched()) {
      errands.print(EventText.of(notice));
    }
    for (Action action : actions) {
      response.act(action);
    }
    if (response.isOrdinaryBell() && !response.excused && !actions.contains(Action.Simple.IGNORE)) {
      for (Action cue : policy.cues()) {
        response.act(cue);
      }
    }
  }

  @Override
  public void close() {
    errands.close();
  }

  private boolean hasFocus(Notice notice) {
    return notice instanceof Notice.Bell bell && capture.hasFocus(bell);
  }

  /** The response to one notice. */
  private final class Response {
    private final Notice notice;
    private final Policy policy;
    private final List<Action> actions;

    /** Its window has the focus, and the user wants to hear only of those that do not. */
    private final boolean excused;

    private int volume;
    private boolean sounded;

    Response(Notice notice, Policy policy, List<Action> actions) {
      this.notice = notice;
      this.policy = policy;
      this.actions = actions;
      excused = policy.unfocusedOnly() && isOrdinaryBell() && hasFocus(notice);
      volume = policy.volume();
      for (Action action : actions) {
        volume = action instanceof Action.Volume own ? own.volume() : volume;
      }
      volume = excused || actions.contains(Action.Simple.SILENCE) ? 0 : volume;
    }

    boolean isOrdinaryBell() {
      return asksForSound() && ((Notice.Bell) notice).origin() != Origin.ORIGIN_ACCESSX;
    }

    void sound() {
      boolean usual = asksForSound();
      for (Action action : actions) {
        usual &= !action.replacesUsualSound();
        if (action instanceof Action.Sound sound) {
          play(sound);
        }
      }
      if (usual || actions.contains(Action.Simple.USUAL_SOUND)) {
        ring("");
      } else if (asksForSound() && !sounded) {
        // So that the history shows the bell, and that it was silent.
        announcer.ring(notice, policy, "", 0);
      }
    }

    void act(Action action) {
      int window = notice instanceof Notice.Bell bell ? bell.program().window() : Core.NONE;
      if (action instanceof Action.Shell shell) {
        run(shell.command());
      } else if (action instanceof Action.Echo echo) {
        errands.print(echo.text().expand(Variables.of(notice), Text::printable));
      } else if (action == Action.Simple.PRINT_EVENT) {
        errands.print(EventText.of(notice));
      } else if (action == Action.Simple.URGENT && window != Core.NONE && !hasFocus(notice)) {
        urgency.raise(window);
      } else if ((action == Action.Simple.FLASH_WINDOW || action == Action.Simple.FLASH_SCREEN)
          && System.nanoTime() < deadline()) {
        flash.flash(action == Action.Simple.FLASH_WINDOW ? window : Core.NONE);
      }
    }

    private boolean asksForSound() {
      return notice instanceof Notice.Bell bell && !bell.event().eventOnly();
    }

    private void play(Action.Sound sound) {
      if (policy.rules().soundCommand().isEmpty()) {
        ring(policy.rules().fileFor(sound, Variables.of(notice)));
      } else if (volume != 0 && Announcer.percent(notice) != 0) {
        run(policy.rules().commandFor(sound));
      }
    }

    private void ring(String sound) {
      sounded = true;
      announcer.ring(notice, policy, sound, volume);
    }

    /** A bell whose command fails at once is not lost: it gets the usual sound. */
    private void run(Template command) {
      errands.run(
          ShellCommand.of(command, Variables.of(notice)),
          System.nanoTime() + Speaker.FRESH_NANOS,
          () ->
              captureThread.execute(
                  () -> {
                    if (asksForSound() && !sounded && System.nanoTime() < deadline()) {
                      ring("");
                    }
                  }));
    }

    private long deadline() {
      return notice.nanos() + Speaker.FRESH_NANOS;
    }
  }
}
