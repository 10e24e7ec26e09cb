package belfry.agent.decide.rules;

import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An action's string, in which {@code $c} and {@code $(name)} stand for parts of the event. */
public record Template(String text) {
  private static final Pattern VARIABLE = Pattern.compile("\\$(?:\\((\\w+)\\)|([$a-zA-Z]))");

  /** Takes a template's pieces in order. */
  interface Reader {
    void literal(String text);

    void value(String value);

    /** Takes a variable that this event does not have, as it was written. */
    void unknown(String written);
  }

  void read(Map<String, String> variables, Reader reader) {
    Matcher variable = VARIABLE.matcher(text);
    int done = 0;
    for (; variable.find(); done = variable.end()) {
      reader.literal(text.substring(done, variable.start()));
      String name = variable.group(variable.group(1) == null ? 2 : 1);
      String value = variables.get(name);
      if (name.equals("$")) {
        reader.literal("$");
      } else if (value == null) {
        reader.unknown(variable.group());
      } else {
        // Neither a path nor the environment can hold a NUL.
        reader.value(value.replace("\0", ""));
      }
    }
    reader.literal(text.substring(done));
  }

  /**
   * Replaces each variable by its value, after passing that through {@code makeSafe}. An unknown
   * variable becomes empty.
   */
  public String expand(Map<String, String> variables, UnaryOperator<String> makeSafe) {
    StringBuilder expanded = new StringBuilder();
    read(
        variables,
        new Reader() {
          @Override
          public void literal(String piece) {
            expanded.append(piece);
          }

          @Override
          public void value(String value) {
            expanded.append(makeSafe.apply(value));
          }

          @Override
          public void unknown(String written) {}
        });
    return expanded.toString();
  }
}
