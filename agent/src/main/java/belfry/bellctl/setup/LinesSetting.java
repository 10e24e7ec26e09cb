package belfry.bellctl.setup;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Lines for the end of one file. They name belfry-ring and xbelld plainly, and {@link
 * Desk#nameCommands} puts in a path where one is needed.
 *
 * @param purpose as in {@link Need}
 * @param done matches a line which shows that the file is already set up
 */
record LinesSetting(
    Path file,
    Syntax syntax,
    List<String> lines,
    String purpose,
    String done,
    Optional<Conflict> conflict)
    implements Setting {
  /** A setting of the user's that our lines would override or break, and what to advise instead. */
  record Conflict(String pattern, String reason, List<String> lines) {}

  /** Lines that make a program ring through Belfry. Any mention of belfry-ring counts as done. */
  static LinesSetting append(Path file, Syntax syntax, String... lines) {
    return new LinesSetting(
        file, syntax, List.of(lines), Need.TO_RING, "belfry-ring", Optional.empty());
  }

  LinesSetting to(String newPurpose) {
    return new LinesSetting(file, syntax, lines, newPurpose, done, conflict);
  }

  LinesSetting doneIf(String pattern) {
    return new LinesSetting(file, syntax, lines, purpose, pattern, conflict);
  }

  LinesSetting conflictsWith(String pattern, String reason, String... advisedLines) {
    Conflict added = new Conflict(pattern, reason, List.of(advisedLines));
    return new LinesSetting(file, syntax, lines, purpose, done, Optional.of(added));
  }

  @Override
  public List<Need> needs(Desk desk) {
    if (SettingsFiles.has(file, done)) {
      return List.of();
    }
    Addition addition =
        conflict
            .filter(found -> SettingsFiles.has(file, found.pattern()))
            .<Addition>map(found -> new Advice(found.reason(), desk.nameCommands(found.lines())))
            .orElseGet(() -> new AddedLines(syntax, desk.nameCommands(lines)));
    return List.of(new Need(purpose, file, addition));
  }
}
