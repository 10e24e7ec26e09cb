package belfry.agent.config;

import belfry.agent.decide.rules.Action;
import belfry.agent.decide.rules.Question;
import belfry.agent.decide.rules.Rule;
import belfry.agent.desktop.Desktop;
import belfry.agent.desktop.Feature;
import belfry.agent.identify.place.UserFocus;
import belfry.common.options.Findings;
import belfry.common.options.Option;
import belfry.common.paths.UserPaths;
import belfry.v1.Finding;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What the flags and rules of one configuration need of the desktop. */
public final class DesktopNeeds {
  /** {@code rule} is empty for a flag. */
  private record Need(Optional<Rule> rule, Question question) {}

  private final List<Need> needs = new ArrayList<>();

  public DesktopNeeds(Configuration configuration) {
    addFlag(configuration, AgentOptions.UNFOCUSED, Feature.FOCUS);
    addFlag(configuration, AgentOptions.URGENT, Feature.URGENCY);
    addFlag(configuration, AgentOptions.FLASH, Feature.FLASH);
    addFlag(configuration, AgentOptions.FLASH_SCREEN, Feature.FLASH);
    addFlag(configuration, AgentOptions.LOCK_TONES, Feature.LOCK_KEYS);
    if (!configuration.policy().soundsWhileTyping()) {
      add(Optional.empty(), "+typing", Feature.TYPING);
    }
    for (Rule rule : configuration.rules().rules()) {
      rule.questions().forEach(question -> needs.add(new Need(Optional.of(rule), question)));
      for (Action action : rule.actions()) {
        if (action == Action.Simple.URGENT) {
          add(Optional.of(rule), "urgent", Feature.URGENCY);
        } else if (action == Action.Simple.FLASH_WINDOW || action == Action.Simple.FLASH_SCREEN) {
          add(Optional.of(rule), "flash", Feature.FLASH);
        }
      }
    }
  }

  /** The shortest pause in the user's input that matters; 0 if none does. */
  public int shortestPauseMillis() {
    return needs.stream()
        .map(Need::question)
        .mapToLong(
            question ->
                switch (question.needs()) {
                  // A bell that answers a key counts as in view.
                  case TYPING, FOCUS -> UserFocus.ANSWER_MILLIS;
                  default -> question.millis();
                })
        .filter(millis -> millis > 0)
        .mapToInt(millis -> (int) Math.min(millis, Integer.MAX_VALUE))
        .min()
        .orElse(0);
  }

  /** A finding for each need that this desktop cannot meet. */
  public List<Finding> unmetBy(Desktop desktop) {
    return needs.stream()
        .filter(need -> !desktop.has(need.question().needs()))
        .map(need -> finding(need, desktop))
        .toList();
  }

  private static Finding finding(Need need, Desktop desktop) {
    String word = need.question().word();
    String problem =
        word
            + " cannot work "
            + desktop.name()
            + (desktop == Desktop.NONE ? "" : exception(need.question().needs()));
    if (need.rule().isEmpty()) {
      return Findings.of(
          problem,
          Findings.edit(UserPaths.config().resolve(Configuration.FILE))
              + " && bellctl reload    # take it out there, or wherever xbelld is given "
              + word);
    }
    Rule rule = need.rule().get();
    return Findings.of(rule.place() + ": " + problem, RuleChecks.takeOut(rule, "reword it"));
  }

  /** Says where a feature still works on Wayland. */
  private static String exception(Feature feature) {
    return switch (feature) {
      case FOCUS -> ", except for Xwayland's windows and for tmux with focus-events on";
      case URGENCY, LOCK_KEYS -> ", except in Xwayland's windows";
      case FLASH -> ", except while Xwayland runs";
      case IDLE_TIME, TYPING -> "";
    };
  }

  private void addFlag(Configuration configuration, Option<Boolean> flag, Feature feature) {
    if (configuration.isOn(flag)) {
      add(Optional.empty(), "-" + flag.name(), feature);
    }
  }

  private void add(Optional<Rule> rule, String word, Feature feature) {
    needs.add(new Need(rule, new Question(word, feature, 0)));
  }
}
