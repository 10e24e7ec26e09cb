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
 * @param hasAccessX whether any rule is for AccessX keys
 * @param hasMessages whether any rule is for XKB's action messages
 * @param soundCommand the command that plays sounds, or empty if they go to the daemon
 */
public record Rules(
    List<Rule> rules,
    boolean hasAccessX,
    boolean hasMessages,
    String soundDirectory,
    String soundCommand) {
  public static final Rules NONE = new Rules(List.of(), false, false, "", "");

  /**
   * Throws a {@link Failure} at the first fault, with its file, line and column, and what was
   * expected there.
   */
  public static Rules parse(String text, String fileName, Consumer<String> warnings) {
    return new Parser(text, fileName, warnings).parse();
  }

  /** Returns the first rule that matches, or else the first default rule that does. */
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

  /** Returns rules with the same tests, which do nothing when one passes. */
  public Rules withoutActions() {
    return new Rules(
        rules.stream().map(Rule::withoutActions).toList(), hasAccessX, hasMessages, "", "");
  }

  /** Returns every action of every rule. */
  public Stream<Action> actions() {
    return rules.stream().flatMap(rule -> rule.actions().stream());
  }

  /** Applies the directory and command that flags give, which override the file's. */
  public Rules with(Optional<String> directory, Optional<String> command) {
    return new Rules(
        rules,
        hasAccessX,
        hasMessages,
        directory.orElse(soundDirectory),
        command.orElse(soundCommand));
  }

  /** Joins the command, the directory and the sound's name. Like xkbevd, it adds no slash. */
  public Template commandFor(Action.Sound sound) {
    return new Template(soundCommand + " " + soundDirectory + sound.name().text());
  }

  /**
   * Returns an absolute path if the user gave a directory or a path, and otherwise a key into the
   * daemon's sounds.
   */
  public String fileFor(Action.Sound sound, Map<String, String> variables) {
    // Text from an X client may choose a file, but must not lead to another directory.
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

  /** Returns each sound whose name has no variable in it, with the first rule that names it. */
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
   * Turns a sound's name into a file name. xkbevd hands the name to a shell, so people's files
   * quote its spaces, and end it with redirections or {@code &}.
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
