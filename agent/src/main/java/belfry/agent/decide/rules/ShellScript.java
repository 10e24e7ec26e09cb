package belfry.agent.decide.rules;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Follows a shell script far enough to know each simple command's name, and which quotes are open.
 *
 * <p>It reads only plain sh. Anything else marks the script as not understood. A value in such a
 * script loses its special characters, so it is safe either way.
 */
final class ShellScript {
  /** These come before a command's name, or end a compound command. */
  private static final Set<String> KEYWORDS =
      Set.of("if", "then", "else", "elif", "fi", "while", "until", "do", "done", "!", "{", "}");

  private static final Pattern HARMLESS_REDIRECTION =
      Pattern.compile(">\\s*/dev/null\\b|>&[012-]|\\|\\|");

  /** Stands for a command's name that is known only when the script runs. */
  static final String UNKNOWN = "";

  /** One simple command. Its name is null until its first word has ended. */
  static final class SimpleCommand {
    @Nullable String name;
    private final StringBuilder word = new StringBuilder();
    private boolean computed;
  }

  final List<SimpleCommand> commands = new ArrayList<>();

  /** The open quotes, parentheses, braces and backticks, innermost first. */
  private final Deque<Character> open = new ArrayDeque<>();

  /** The commands that a substitution or a subshell has interrupted. */
  private final Deque<SimpleCommand> outer = new ArrayDeque<>();

  /** The characters that stand outside quotes, in which we look for pipes and redirections. */
  private final StringBuilder signs = new StringBuilder();

  private SimpleCommand current = begin();
  private boolean escaped;
  private boolean understood = true;
  private boolean substitutes;
  private char previous = ' ';

  void literal(String text) {
    understood &= !text.contains("$((") && !text.contains("<<") && !text.contains("$[");
    for (int i = 0; i < text.length(); i++) {
      follow(text.charAt(i));
    }
  }

  /** Notes a value at this point, and returns the command that it belongs to. */
  SimpleCommand value() {
    understood &= !open.contains('{');
    current.computed = true;
    escaped = false;
    previous = 0;
    signs.append('_');
    return current;
  }

  void end() {
    endWord();
  }

  boolean isEscaped() {
    return escaped;
  }

  /** Returns the innermost open quote or bracket, or 0. */
  char innermost() {
    return open.isEmpty() ? 0 : open.getFirst();
  }

  boolean isUnderstood() {
    return understood;
  }

  /** Whether one command's output can reach another, by a pipe, a file or a substitution. */
  boolean passesOutputOn() {
    return substitutes
        || HARMLESS_REDIRECTION.matcher(signs).replaceAll("").matches("(?s).*[|>].*");
  }

  private void follow(char c) {
    char context = innermost();
    boolean wasEscaped = escaped;
    escaped = false;
    if (wasEscaped) {
      current.word.append(c);
    } else if (context == '#') {
      if (c == '\n') {
        open.pop();
        follow(c);
      }
    } else if (context == '\'') {
      quoted(c, '\'');
    } else if (c == '\\') {
      escaped = true;
      understood &= !open.contains('`');
    } else if ((c == '`' && context != '`') || (c == '(' && (previous == '$' || context != '"'))) {
      enter(c);
    } else if (c == '`' || (c == ')' && context == '(')) {
      open.pop();
      endWord();
      current = outer.pop();
    } else if ((c == '{' && previous == '$') || context == '{') {
      inBraces(c);
    } else if (context == '"') {
      current.computed |= c == '$';
      quoted(c, '"');
    } else {
      unquoted(c);
    }
    previous = wasEscaped ? 0 : c;
  }

  private void quoted(char c, char quote) {
    if (c == quote) {
      open.pop();
    } else {
      current.word.append(c);
    }
  }

  private void inBraces(char c) {
    understood &= c != '"' && c != '\'';
    if (c == '{') {
      open.push(c);
    } else if (c == '}') {
      open.pop();
    }
  }

  private void enter(char c) {
    boolean substitution = c == '`' || previous == '$';
    substitutes |= substitution;
    // Any other parenthesis after a word defines a function.
    understood &= substitution || (current.name == null && current.word.isEmpty());
    current.computed |= substitution;
    open.push(c);
    outer.push(current);
    current = begin();
  }

  private void unquoted(char c) {
    signs.append(c);
    if (c == '"' || c == '\'') {
      understood &= previous != '$';
      open.push(c);
    } else if (c == '#' && " \t\n;&|(".indexOf(previous) >= 0) {
      understood &= !open.contains('`');
      open.push(c);
    } else if (";\n".indexOf(c) >= 0
        || ("&|".indexOf(c) >= 0 && previous != '>' && previous != '<')) {
      endWord();
      current = begin();
    } else if (c == ' ' || c == '\t') {
      endWord();
    } else if (c == '<' || c == '>') {
      // A redirection may come before the command's name. Its file must not be taken for that
      // name, so the name becomes unknown.
      current.computed |= current.word.toString().matches("\\d*");
      endWord();
    } else {
      understood &= c != ')';
      current.computed |= "$*?=".indexOf(c) >= 0;
      current.word.append(c);
    }
  }

  private void endWord() {
    String word = current.word.toString();
    if (current.name == null
        && (current.computed || !(word.isEmpty() || KEYWORDS.contains(word)))) {
      current.name = current.computed ? UNKNOWN : word;
    }
    current.word.setLength(0);
  }

  private SimpleCommand begin() {
    SimpleCommand command = new SimpleCommand();
    commands.add(command);
    return command;
  }
}
