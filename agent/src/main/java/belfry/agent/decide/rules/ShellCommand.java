package belfry.agent.decide.rules;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A script for {@code sh -c}, and the environment that it needs.
 *
 * <p>Text from an event never enters the script. It travels in a variable, and the script gets a
 * reference to that, quoted to suit the quotes that the user had open. So this shell cannot run it.
 * But a command may hand its argument, or its output, to another shell. So a value is exact only
 * where every command that it can reach is one of the {@link TextPrograms}. Anywhere else it loses
 * each character that a shell would act on.
 */
public record ShellCommand(String script, Map<String, String> environment) {
  private static final String PREFIX = "BELFRY_VALUE_";

  /**
   * It reads the files of the commands that the script names, so it must not run on the event loop.
   */
  public static ShellCommand of(Template command, Map<String, String> variables) {
    Composer composer = new Composer();
    command.read(variables, composer);
    return composer.compose();
  }

  /** A value, where it stands in the script, and the quote that is open there. */
  private record Slot(String value, int offset, char quote, ShellScript.SimpleCommand command) {}

  private static final class Composer implements Template.Reader {
    private final StringBuilder script = new StringBuilder();
    private final ShellScript syntax = new ShellScript();
    private final List<Slot> slots = new ArrayList<>();

    @Override
    public void literal(String text) {
      syntax.literal(text);
      script.append(text);
    }

    @Override
    public void unknown(String written) {
      literal(written);
    }

    @Override
    public void value(String value) {
      if (syntax.isEscaped()) {
        script.setLength(script.length() - 1);
      }
      slots.add(new Slot(value, script.length(), syntax.innermost(), syntax.value()));
    }

    ShellCommand compose() {
      syntax.end();
      boolean outputIsSafe =
          syntax.isUnderstood()
              && !slots.isEmpty()
              && (!syntax.passesOutputOn()
                  || syntax.commands.stream().allMatch(Composer::takesText));
      Map<String, String> environment = new HashMap<>();
      for (int i = slots.size() - 1; i >= 0; i--) {
        Slot slot = slots.get(i);
        boolean exact = outputIsSafe && takesText(slot.command());
        if (!exact && slot.value().matches("\\d+|0x[0-9a-f]+")) {
          // A number goes into the script as it is, because shell arithmetic does not accept
          // quotes. Before a redirection it gets a space, or the shell would take it for a
          // descriptor.
          boolean beforeRedirection =
              slot.offset() < script.length() && "<>".indexOf(script.charAt(slot.offset())) >= 0;
          script.insert(slot.offset(), slot.value() + (beforeRedirection ? " " : ""));
        } else {
          environment.put(
              PREFIX + i,
              exact ? slot.value() : slot.value().replaceAll("[^\\p{L}\\p{M}\\p{N}.,:@+-]", "_"));
          script.insert(slot.offset(), reference(PREFIX + i, slot.quote()));
        }
      }
      return new ShellCommand(script.toString(), environment);
    }

    /** Refers to a variable as one word, at a point where that quote is open. */
    private static String reference(String variable, char quote) {
      String value = "${" + variable + "}";
      return switch (quote) {
        case '"' -> "\"\"" + value;
        case '\'' -> "'\"" + value + "\"'";
        default -> "\"" + value + "\"";
      };
    }

    private static boolean takesText(ShellScript.SimpleCommand command) {
      return command.name == null || TextPrograms.include(command.name);
    }
  }
}
