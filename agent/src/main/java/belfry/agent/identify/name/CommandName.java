package belfry.agent.identify.name;

import belfry.common.Text;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The name that a person would give a command line: the program or script that it finally runs. In
 * doubt the name is that of the launcher, because the next word may be a private argument.
 *
 * @param wrapped the line has a launcher, such as sudo or npx, that may run the command as a child
 */
record CommandName(String name, boolean wrapped) {
  private static final Pattern MODULE = Pattern.compile("[A-Za-z_][\\w.]*");

  /** A package, as [@scope/]name[@version]. A repository or a URL may be private, and is none. */
  private static final Pattern PACKAGE = Pattern.compile("(?:@[^/:]*/)?(\\w[\\w.+-]*)(?:@[^/:]*)?");

  /** Options, and paths such as /dev/stdin that only stand for a descriptor. */
  private static final Pattern NEVER_A_NAME = Pattern.compile("[-+]|/dev/|/proc/");

  /** Says which words name real files, as seen by the process that has the command line. */
  interface Files {
    boolean hasProgram(String word);

    boolean hasFile(String word);
  }

  /** The caller must have checked that the first of {@code words} really ran. */
  static CommandName of(List<String> words, Files files) {
    String name = Text.lastPart(words.get(0));
    boolean wrapped = false;
    List<String> line = words;
    while (true) {
      Launcher launcher = Launcher.of(name, line).orElse(null);
      if (launcher == null) {
        break;
      }
      Launcher.Target target = launcher.target(line);
      wrapped |= launcher.runs() != Launcher.Runs.SCRIPT;
      line = target.words();
      if (line.isEmpty()) {
        break;
      }
      if (target.isModule()) {
        name = MODULE.matcher(line.get(0)).matches() ? line.get(0) : name;
        break;
      }
      String inner = nameOf(line.get(0), launcher.runs(), files);
      if (inner.isEmpty()) {
        break;
      }
      name = inner;
    }
    return new CommandName(Text.cut(name), wrapped);
  }

  /** Empty unless the word names something of the kind that the launcher runs. */
  private static String nameOf(String word, Launcher.Runs runs, Files files) {
    String last = Text.lastPart(word);
    if (NEVER_A_NAME.matcher(word).lookingAt()) {
      return "";
    }
    return switch (runs) {
      case PROGRAM -> files.hasProgram(word) ? last : "";
      case SCRIPT -> files.hasFile(word) ? last : "";
      case TOOL -> files.hasFile(word) ? last : packageName(word);
    };
  }

  private static String packageName(String word) {
    Matcher parts = PACKAGE.matcher(word);
    return word.length() <= Text.MAX_LENGTH && parts.matches() ? parts.group(1) : "";
  }
}
