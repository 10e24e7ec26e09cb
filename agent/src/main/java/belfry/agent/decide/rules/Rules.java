package belfry.agent.decide.rules;

import belfry.agent.bell.Event;
import belfry.common.paths.UserPaths;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * One file of rules.
 *
 * @param hasAccessX whether any rule is for AccessX keys, and {@code hasMessages} for messages
 * @param soundCommand empty if sounds go to the daemon
 */
public record Rules(
    List<Rule> rules,
    boolean hasAccessX,
    boolean hasMessages,
    String soundDirectory,
    String soundCommand) {
  public static final Rules NONE = new Rules(List.of(), false, false, "", "");

  /** A fault is a {@link Failure} that gives file, line, column and what was expected. */
  public static Rules parse(String text, String fileName, Consumer<String> warnings) {
    return new Parser(text, fileName, warnings).parse();
  }

  /** The first rule that matches, else the first default. */
  public Optional<Rule> match(Event event, Situation situation) {
    Rule fallback = null;
    for (Rule rule : rules) {
      if (rule.test().test(event, situation)) {
        if (!rule.isDefault()) {
          return Optional.of(rule);
        }
        fallback = fallback == null ? rule : fallback;
      }
    }
    return Optional.ofNullable(fallback);
  }

  /** The same tests, with nothing to do when one passes. */
  public Rules withoutActions() {
    return new Rules(
        rules.stream().map(Rule::withoutActions).toList(), hasAccessX, hasMessages, "", "");
  }

  /** Every action of every rule. */
  public Stream<Action> actions() {
    return rules.stream().flatMap(rule -> rule.actions().stream());
  }

  /** Flags beat the file. */
  public Rules with(Optional<String> directory, Optional<String> command) {
    return new Rules(
        rules,
        hasAccessX,
        hasMessages,
        directory.orElse(soundDirectory),
        command.orElse(soundCommand));
  }

  /** As xkbevd joins them, with no slash added. */
  public Template commandFor(Action.Sound sound) {
    return new Template(soundCommand + " " + soundDirectory + sound.name().text());
  }

  /**
   * An absolute path if the user gave a directory or a path; else a key into the daemon's sounds.
   */
  public String fileFor(Action.Sound sound, Map<String, String> variables) {
    // What an X client supplied may name a file, but not lead to another directory.
    UnaryOperator<String> confined = value -> value.replace('/', '_').replaceFirst("^[.~]", "_");
    String name = new Template(asFileName(sound.name().text())).expand(variables, confined);
    if (name.startsWith("/") || name.startsWith("~/")) {
      return UserPaths.expand(name).toString();
    }
    if (soundDirectory.isEmpty()) {
      return name;
    }
    return UserPaths.expand(
            new Template(asFileName(soundDirectory)).expand(variables, confined) + "/" + name)
        .toString();
  }

  /** Each sound that a rule names with no variable in it, and the first such rule. */
  public Map<String, Rule> fixedSounds() {
    Map<String, Rule> sounds = new LinkedHashMap<>();
    for (Rule rule : soundCommand.isEmpty() ? rules : List.<Rule>of()) {
      for (Action action : rule.actions()) {
        if (action instanceof Action.Sound sound
            && !(asFileName(sound.name().text()) + asFileName(soundDirectory)).contains("$")) {
          sounds.putIfAbsent(fileFor(sound, Map.of()), rule);
        }
      }
    }
    return sounds;
  }

  /**
   * xkbevd hands a sound's name to a shell, so real files end it with {@code &} and quote its
   * spaces.
   */
  private static String asFileName(String written) {
    return written
        .strip()
        .replaceFirst("(\\s*(?:(?<=\\s)\\d|&)?>{1,2}\\s*[^\\s&]*(?:&\\d)?)*\\s*[&;]?$", "")
        .replaceFirst("^(['\"])(.*)\\1$", "$2")
        .replace("\\ ", " ")
        .replaceFirst("^\\${1,2}(HOME|\\{HOME})(?=/|$)", "~");
  }
}
