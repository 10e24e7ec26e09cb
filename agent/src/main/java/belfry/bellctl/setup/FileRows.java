package belfry.bellctl.setup;

import belfry.bellctl.client.ReportRow;
import belfry.common.paths.UserPaths;
import java.nio.file.Path;

/** How setup and its undo name one file of one program in their reports. */
final class FileRows {
  private FileRows() {}

  /** The keys that every file has with --json. */
  static ReportRow of(String program, Path file) {
    return new ReportRow().with("program", program).with("file", file.toString());
  }

  /** For example, {@code zsh: ~/.zshrc}. */
  static String title(String program, Path file) {
    if (file.equals(GnomeKey.database())) {
      return program + ": GNOME's settings";
    }
    Path home = UserPaths.home();
    return program + ": " + (file.startsWith(home) ? "~/" + home.relativize(file) : file);
  }
}
