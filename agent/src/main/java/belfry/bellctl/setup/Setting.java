package belfry.bellctl.setup;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Something that a program must have in its settings. Most are a {@link LinesSetting}, which is
 * plain data. A setting that depends on a program's version, or on what is running, is a method.
 *
 * <p>Every pattern here is one for {@link SettingsFiles#has}.
 */
@FunctionalInterface
interface Setting {
  Setting NONE = desk -> List.of();

  /** Reads the files now, and returns what they still lack. */
  List<Need> needs(Desk desk);

  static Setting allOf(Setting... settings) {
    return desk -> Stream.of(settings).flatMap(setting -> setting.needs(desk).stream()).toList();
  }

  /** A file that holds nothing but our text. */
  static Setting wholeFile(Path file, String purpose, String contents) {
    return desk -> List.of(new Need(purpose, file, new AddedFile(desk.nameCommands(contents))));
  }

  /** A change that the user must make by hand. The arguments are those of {@link Advice}. */
  static Setting advice(Path file, String purpose, String reason, String... lines) {
    return desk ->
        List.of(new Need(purpose, file, new Advice(reason, desk.nameCommands(List.of(lines)))));
  }

  /** This setting, but only while a line of the file matches the pattern. */
  default Setting onlyIf(Path file, String pattern) {
    return desk -> SettingsFiles.has(file, pattern) ? needs(desk) : List.of();
  }

  /** This setting, but only while no line of the file matches the pattern. */
  default Setting unless(Path file, String pattern) {
    return desk -> SettingsFiles.has(file, pattern) ? List.of() : needs(desk);
  }
}
