package belfry.bellctl.setup;

import static java.util.stream.Collectors.joining;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * One thing that setup did to one file or directory.
 *
 * @param kind that of an {@link AddedText.Result}, an {@link AddedLink} or a {@link ChangedKey}, or
 *     {@link #MADE}
 * @param details what that kind of addition needs in order to be taken out again
 */
record Receipt(String program, String kind, Path path, String details) {
  /** The kind of receipt for a file or a directory that did not exist before. */
  static final String MADE = "made";

  /** A plain "bellctl", or "xbelld" with no flag, may be a word in one of our comments. */
  private static final Pattern OUR_COMMAND =
      Pattern.compile(
          "(/[\\w./+@-]*/(belfry-ring|xbelld|bellctl)|belfry-ring|xbelld(?= -))\\b(?!\\.)");

  boolean isMade() {
    return kind.equals(MADE);
  }

  /** The name of the setting of GNOME's that was changed, or empty for any other change. */
  String setting() {
    return kind.equals(ChangedKey.KIND) ? details.lines().limit(2).collect(joining(" ")) : "";
  }

  /** Takes the addition out, unless this is a dry run. Returns whether any of it was there. */
  boolean undo(boolean dryRun, boolean weMadeTheFile) throws LeftAlone {
    if (kind.equals(AddedLink.KIND)) {
      return AddedLink.undo(path, dryRun);
    }
    if (kind.equals(ChangedKey.KIND)) {
      return ChangedKey.undo(details, dryRun);
    }
    UserFile file = UserFile.read(path);
    String without = removeFrom(file.text());
    if (without.equals(file.text())) {
      return false;
    }
    if (without.isEmpty() && weMadeTheFile && Files.isSymbolicLink(path)) {
      without = emptiedLinkText();
    }
    file.checkWritable();
    if (!dryRun) {
      file.write(without);
    }
    return true;
  }

  /** Whether the file still calls one of our commands that is gone, or is of another copy. */
  boolean isStale() {
    return OUR_COMMAND
        .matcher(details)
        .results()
        .map(MatchResult::group)
        .filter(command -> !Desk.callsThisBelfry(command))
        .anyMatch(command -> SettingsFiles.contents(path).contains(command));
  }

  private String removeFrom(String text) throws LeftAlone {
    return switch (kind) {
      case AddedLines.KIND -> AddedLines.removeFrom(text, details);
      case AddedHooks.KIND -> AddedHooks.removeFrom(text, details);
      case AddedFile.KIND -> AddedFile.removeFrom(text, details);
      default -> throw new LeftAlone("a newer Belfry changed it");
    };
  }

  /**
   * A file that we made is normally deleted once it is empty, but a link is not. It must therefore
   * keep some text that its program can read, and an empty file is not valid JSON or Lua.
   */
  private String emptiedLinkText() throws LeftAlone {
    return switch (kind) {
      case AddedLines.KIND -> "";
      case AddedHooks.KIND -> "{}\n";
      default -> throw new LeftAlone("it is a link now, and yours to delete");
    };
  }

  /**
   * A link stays, since it means that a dotfile manager has taken the file over. Deleting a
   * directory that is not empty simply fails.
   */
  void deleteIfEmpty() {
    if (!Files.isSymbolicLink(path) && (Files.isDirectory(path) || path.toFile().length() == 0)) {
      path.toFile().delete();
    }
  }
}
