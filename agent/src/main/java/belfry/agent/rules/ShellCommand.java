package belfry.agent.rules;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * A script for {@code sh -c}, and the environment that it needs.
 *
 * <p>Text from an event never enters the script. It travels in a variable, and the script gets a
 * reference to that, quoted to suit the quotes that the user had open. So a misjudged quote could
 * at worst split a word; it could not run one.
 */
public record ShellCommand(String script, Map<String, String> environment) {
  private static final String PREFIX = "BELFRY_VALUE_";

  /** Commands that parse their arguments again, where no quoting of ours would hold. */
  private static final Pattern PARSES_AGAIN =
      Pattern.compile(
          "\\b(eval|ssh|su|trap|watch)\\b|sh\\s+(-\\w+\\s+){0,8}-\\w*c|\\|\\s*\\S{0,64}sh\\b|sh\\s*<<|\\$\\(\\(");

  public static ShellCommand of(Template command, Map<String, String> variables) {
    Composer composer = new Composer(PARSES_AGAIN.matcher(command.text()).find());
    command.read(variables, composer);
    return new ShellCommand(composer.script.toString(), composer.environment);
  }

  private static final class Composer implements Template.Reader {
    private final StringBuilder script = new StringBuilder();
    private final Map<String, String> environment = new HashMap<>();
    private final boolean parsedAgain;

    /** The open quotes, parentheses and backticks, innermost first. */
    private final Deque<Character> open = new ArrayDeque<>();

    private boolean escaped;
    private char previous;

    Composer(boolean parsedAgain) {
      this.parsedAgain = parsedAgain;
    }

    @Override
    public void literal(String text) {
      for (int i = 0; i < text.length(); i++) {
        follow(text.charAt(i));
      }
      script.append(text);
    }

    @Override
    public void unknown(String written) {
      literal(written);
    }

    @Override
    public void value(String value) {
      if (escaped) {
        script.setLength(script.length() - 1);
      }
      escaped = false;
      if (value.matches("(0x)?[0-9a-f]*")
          && !value.isEmpty()
          && Character.isDigit(value.charAt(0))) {
        // A number needs no quotes, which arithmetic would not take.
        script.append(value);
      } else {
        String name = PREFIX + environment.size();
        environment.put(name, parsedAgain ? value.replaceAll("[^\\p{L}\\p{N}.,:@+-]", "_") : value);
        String quotes = innermost() == '"' ? "\"\"%s" : innermost() == '\'' ? "'\"%s\"'" : "\"%s\"";
        script.append(quotes.replace("%s", "${" + name + "}"));
      }
      previous = 0;
    }

    private char innermost() {
      return open.isEmpty() ? 0 : open.getFirst();
    }

    private void follow(char c) {
      char context = innermost();
      if (escaped) {
        escaped = false;
        previous = 0;
        return;
      }
      if (context != 0 && c == (context == '(' ? ')' : context)) {
        open.pop();
      } else if (context != '\'') {
        escaped = c == '\\';
        if (c == '"'
            || c == '`'
            || (c == '\'' && context != '"')
            || (c == '(' && (previous == '$' || context != '"'))) {
          open.push(c);
        }
      }
      previous = c;
    }
  }
}
