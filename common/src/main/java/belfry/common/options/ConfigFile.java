package belfry.common.options;

import belfry.common.Failure;
import belfry.common.Text;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads options from lines of {@code name = value}. The {@code =} may be left out. A {@code #}
 * starts a comment, unless the value is a colour.
 */
public final class ConfigFile {
  private static final Pattern LINE =
      Pattern.compile("(?:-{0,2}|(\\+))([^\\s=+][^\\s=]*)(\\s*=?\\s*)(.*)");
  private static final Pattern COLOUR = Pattern.compile("#\\p{XDigit}{6}(?!\\S)");

  private final List<Option<?>> options;
  private final String help;

  /** {@code help} is the command that lists the options, for messages. */
  public ConfigFile(List<Option<?>> options, String help) {
    this.options = options;
    this.help = help;
  }

  /** Returns empty settings if there is no such file. */
  public Settings read(Path file) {
    return Files.exists(file) ? parse(Text.read(file), file.toString()) : new Settings();
  }

  public Settings parse(String text, String fileName) {
    Settings settings = new Settings();
    String[] lines = text.split("\n", -1);
    for (int i = 0; i < lines.length; i++) {
      String line = lines[i].replace('\u00a0', ' ').strip();
      if (!line.isEmpty() && !line.startsWith("#")) {
        add(settings, line, fileName + ":" + (i + 1));
      }
    }
    return settings;
  }

  private void add(Settings settings, String line, String place) {
    Matcher parts = LINE.matcher(line);
    if (!parts.matches()) {
      throw Failure.usage(place + ": expected name = value");
    }
    String name = parts.group(2);
    Option<?> option =
        options.stream()
            .filter(known -> known.name().equalsIgnoreCase(name))
            .findAny()
            .orElseThrow(
                () -> Failure.usage(place + ": unknown option \"" + name + "\"; see " + help));
    String rest = parts.group(4);
    boolean colour = !option.isSwitch() && COLOUR.matcher(rest).lookingAt();
    boolean onlyComment = rest.startsWith("#") && !colour && !parts.group(3).endsWith("=");
    String value =
        TypedValue.of(onlyComment ? "" : withoutComment(rest), place + ": " + option.name());
    if (value.isEmpty() && !option.isSwitch()) {
      throw Failure.usage(place + ": " + option.name() + " needs a value: " + option.argument());
    }
    boolean off = parts.group(1) != null;
    if (off && !value.isEmpty()) {
      throw Failure.usage(place + ": + turns a switch off, and takes no value");
    }
    String switched = off ? "off" : "on";
    settings.add(option, value.isEmpty() ? switched : value, place + ": " + option.name());
  }

  private static String withoutComment(String text) {
    int quoted = TypedValue.closingQuote(text) + 1;
    return text.substring(0, quoted) + text.substring(quoted).replaceFirst("\\s+#.*", "");
  }
}
