package belfry.agent.identify.name;

import static java.util.Objects.requireNonNull;

import belfry.common.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/**
 * A program that runs something else, such as sudo, python3 or npx. It is one row of launchers.txt,
 * which explains each column.
 */
record Launcher(
    List<String> names,
    String verb,
    Runs runs,
    int skip,
    String switches,
    String valued,
    Set<String> longOptions) {

  /** What follows a launcher's options. */
  enum Runs {
    PROGRAM,
    SCRIPT,
    TOOL
  }

  /**
   * What a launcher was told to run.
   *
   * @param words the command line from there on; empty if it cannot be told
   * @param isModule the first word came after {@code -m}
   */
  record Target(List<String> words, boolean isModule) {
    static final Target UNKNOWN = new Target(List.of(), false);
  }

  private static final String NONE = "-";
  static final List<Launcher> ALL = load();

  /** The row for a command line whose program is called {@code name}. */
  static Optional<Launcher> of(String name, List<String> words) {
    String bare = ProcessNames.withoutVersion(name);
    for (Launcher launcher : ALL) {
      if (launcher.names.contains(bare)
          && (!launcher.hasVerb() || (words.size() > 1 && words.get(1).equals(launcher.verb)))) {
        return Optional.of(launcher);
      }
    }
    return Optional.empty();
  }

  static boolean isInterpreter(String name) {
    return of(name, List.of()).filter(launcher -> launcher.runs == Runs.SCRIPT).isPresent();
  }

  /**
   * Whether a program of that name can run another program, as sudo and npm can and python cannot.
   */
  static boolean isWrapper(String name) {
    return ALL.stream().anyMatch(row -> row.runs != Runs.SCRIPT && row.names.contains(name));
  }

  boolean hasVerb() {
    return !verb.equals(NONE);
  }

  /** Skips the launcher's own options. {@code words} begins with the launcher itself. */
  Target target(List<String> words) {
    int at = hasVerb() ? 2 : 1;
    for (; at < words.size(); at++) {
      String word = words.get(at);
      if (isAssignment(word)) {
        continue;
      }
      if (!word.matches("-.+")) {
        break;
      }
      if (word.equals("--")) {
        at++;
        break;
      }
      if (word.startsWith("--")) {
        String option = word.split("=", 2)[0];
        if (longOptions.contains(option + "=")) {
          boolean valueIsNextWord = option.equals(word);
          if (valueIsNextWord) {
            at++;
          }
        } else if (!longOptions.contains(option)) {
          return Target.UNKNOWN;
        }
        continue;
      }
      String rest = withoutSwitches(word.substring(1));
      if (rest.startsWith("m") && longOptions.contains("-m")) {
        return new Target(
            rest.length() > 1 ? List.of(rest.substring(1)) : from(words, at + 1), true);
      }
      if (!rest.isEmpty() && !isAmong(rest.charAt(0), valued)) {
        return Target.UNKNOWN;
      }
      // A letter that takes a value, with nothing after it, takes the next word.
      if (rest.length() == 1) {
        at++;
      }
    }
    if (from(words, at).stream().limit(skip).anyMatch(operand -> operand.startsWith("-"))) {
      return Target.UNKNOWN;
    }
    at += skip;
    while (at < words.size() && isAssignment(words.get(at))) {
      at++;
    }
    return new Target(from(words, at), false);
  }

  private String withoutSwitches(String letters) {
    int count = 0;
    while (count < letters.length() && isAmong(letters.charAt(count), switches)) {
      count++;
    }
    return letters.substring(count);
  }

  private static boolean isAmong(char letter, String letters) {
    return !letters.equals(NONE) && letters.indexOf(letter) >= 0;
  }

  private boolean isAssignment(String word) {
    return longOptions.contains("NAME=") && !word.startsWith("-") && word.contains("=");
  }

  private static List<String> from(List<String> words, int first) {
    return words.subList(Math.min(first, words.size()), words.size());
  }

  private static List<Launcher> load() {
    List<Launcher> rows = new ArrayList<>();
    try (InputStream in = requireNonNull(Launcher.class.getResourceAsStream("launchers.txt"))) {
      for (String line : Text.read(in).split("\n", -1)) {
        if (!line.isEmpty() && !line.startsWith("#")) {
          List<String> columns = List.of(line.split(" +", -1));
          rows.add(
              new Launcher(
                  List.of(columns.get(0).split(",", -1)),
                  columns.get(1),
                  Runs.valueOf(columns.get(2).toUpperCase(Locale.ROOT)),
                  Integer.parseInt(columns.get(3)),
                  columns.get(4),
                  columns.get(5),
                  Set.copyOf(from(columns, 6))));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return List.copyOf(rows);
  }
}
