package belfry.agent.config;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.agent.act.cue.Notifications;
import belfry.agent.decide.Policy;
import belfry.agent.decide.rules.Action;
import belfry.agent.decide.rules.Rule;
import belfry.agent.decide.rules.Rules;
import belfry.common.Clock;
import belfry.common.Text;
import belfry.common.bell.BellSink;
import belfry.common.bell.Speaker;
import belfry.common.options.Findings;
import belfry.common.paths.UserPaths;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Finding;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;

/**
 * Finds, for the doctor, the sounds and programs that the rules and flags need and that are
 * missing. It may block.
 */
public final class RuleChecks {
  private static final String NO_NOTIFICATIONS = "no notification can be shown: ";

  private final LongSupplier sequences;
  private final Clock clock;

  public RuleChecks(LongSupplier sequences, Clock clock) {
    this.sequences = sequences;
    this.clock = clock;
  }

  /** {@code silentSpeaker} must mark each bell as a rehearsal. */
  public List<Finding> findings(Policy policy, BellSink silentSpeaker, boolean embedded) {
    List<Finding> findings = missingSounds(policy.rules(), silentSpeaker, embedded);
    if (policy.uses(Action.Say.class) && embedded && UserPaths.program("espeak-ng").isEmpty()) {
      findings.add(Findings.of("speech needs espeak-ng", "sudo apt install espeak-ng"));
    }
    String problem = policy.uses(Action.Notify.class) ? Notifications.problem() : "";
    if (!problem.isEmpty()) {
      findings.add(
          Findings.of(
              NO_NOTIFICATIONS + problem,
              "setsid -f dunst >/dev/null 2>&1    # from the package dunst, or any notification server"));
    }
    return findings;
  }

  /** Whether it is one of these findings that only a desktop could cure. */
  public static boolean needsADesktop(Finding finding) {
    return finding.getProblem().startsWith(NO_NOTIFICATIONS);
  }

  /** A command that puts the rule out of use; {@code otherwise} is another cure, in words. */
  static String takeOut(Rule rule, String otherwise) {
    int colon = rule.place().lastIndexOf(':');
    String file = rule.place().substring(0, colon);
    String line = rule.place().substring(colon + 1);
    return rule.hasOwnLine()
        ? "sed -i --follow-symlinks '%ss/^/# /' %s && bellctl reload    # or %s"
            .formatted(line, Text.shellWord(file), otherwise)
        : "%s && bellctl reload    # take out the rule at line %s, or %s"
            .formatted(Findings.edit(Path.of(file)), line, otherwise);
  }

  private List<Finding> missingSounds(Rules rules, BellSink silentSpeaker, boolean embedded) {
    List<Finding> findings = new ArrayList<>();
    rules
        .fixedSounds()
        .forEach(
            (sound, rule) -> {
              boolean isFile = sound.startsWith("/") && Files.exists(Path.of(sound));
              if (!(isFile && embedded) && daemonLacks(silentSpeaker, Text.lastPart(sound))) {
                findings.add(missing(sound, rule, isFile));
              }
            });
    return findings;
  }

  private static Finding missing(String sound, Rule rule, boolean isFileHere) {
    return isFileHere
        ? Findings.of(
            rule.place()
                + ": the daemon gets only the name \""
                + Text.lastPart(sound)
                + "\", and has no such sound",
            takeOut(rule, "copy the file into the daemon's sound directory"))
        : Findings.of(
            rule.place() + ": there is no sound \"" + sound + "\"", takeOut(rule, "add the sound"));
  }

  /** Asks by a silent bell that names the sound. False if no daemon answers. */
  private boolean daemonLacks(BellSink silentSpeaker, String key) {
    CompletableFuture<BellOutcome> outcome = new CompletableFuture<>();
    long now = clock.nanos();
    silentSpeaker.ring(
        BellEvent.newBuilder()
            .setSequence(sequences.getAsLong())
            .setTimeNanos(now)
            .setDeadlineNanos(now + Speaker.FRESH_NANOS)
            .setSound(key)
            .build(),
        outcome::complete);
    return outcome
        .completeOnTimeout(BellOutcome.getDefaultInstance(), 1, SECONDS)
        .join()
        .getSoundUnknown();
  }
}
