package belfry.bellctl.setup;

import belfry.common.Programs;
import belfry.common.paths.UserPaths;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * One of GNOME's settings, read and written with gsettings. Values are as gsettings prints them, so
 * a string has its quotes.
 */
public record GnomeKey(String schema, String name) {
  private static final Pattern STRING =
      Pattern.compile("'(?:[^'\\\\]|\\\\.)*+'|\"(?:[^\"\\\\]|\\\\.)*+\"");

  /** Where the keys are stored, by which setup's reports name them. */
  static Path database() {
    return UserPaths.allConfig().resolve("dconf/user");
  }

  /** Returns an empty string if gsettings or the key is missing. */
  public String get() {
    return Programs.output("gsettings", "get", schema, name).strip();
  }

  /** The strings of a key that holds a list of them, each with its quotes. */
  List<String> items() {
    return itemsOf(get());
  }

  static List<String> itemsOf(String value) {
    return STRING.matcher(value).results().map(MatchResult::group).toList();
  }

  static String listOf(List<String> items) {
    return items.isEmpty() ? "@as []" : "[" + String.join(", ", items) + "]";
  }

  /** Returns the value, or says why there is none. */
  String read() throws LeftAlone {
    String value = get();
    if (value.isEmpty()) {
      throw new LeftAlone(
          UserPaths.program("gsettings").isEmpty()
              ? "gsettings is missing; it is in the package libglib2.0-bin"
              : "gsettings does not know " + this);
    }
    return value;
  }

  /** gsettings succeeds even when it could not store the value, so the key is read again. */
  void set(String value) throws LeftAlone {
    var unused = Programs.output("gsettings", "set", schema, name, value);
    if (!get().equals(value)) {
      throw new LeftAlone("gsettings cannot change " + this + " from this login");
    }
  }

  /** Leaves the key unset if the value is its default, so that it follows a new default. */
  void restore(String value) throws LeftAlone {
    String standard =
        Programs.output("env", "GSETTINGS_BACKEND=memory", "gsettings", "get", schema, name);
    if (standard.strip().equals(value)) {
      var unused = Programs.output("gsettings", "reset", schema, name);
    }
    if (!get().equals(value)) {
      set(value);
    }
  }

  @Override
  public String toString() {
    return schema + " " + name;
  }
}
