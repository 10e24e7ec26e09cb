package belfry.bellctl.setup;

import belfry.agent.identify.tmux.TmuxServer;
import belfry.common.paths.UserPaths;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads tmux's settings files, and those that they source, without running anything in them. */
final class TmuxFiles {
  private static final Pattern SOURCE =
      Pattern.compile("\\bsource(?:-file)?(?:\\s+-\\w+)*\\s+[\"']?([^\\s\"';]+)");
  private static final Pattern HOME = Pattern.compile("^(~|\\$HOME|\\$\\{HOME})/");

  private final Set<Path> seen = new HashSet<>();
  private final List<String> lines = new ArrayList<>();

  private TmuxFiles() {}

  static List<String> linesInUse() {
    TmuxFiles files = new TmuxFiles();
    files.read(Path.of("/etc/tmux.conf"));
    files.read(UserPaths.home().resolve(".tmux.conf"));
    files.read(TmuxServer.usualConfigFile());
    return files.lines;
  }

  private void read(Path file) {
    if (!seen.add(file.normalize())) {
      return;
    }
    for (String line : SettingsFiles.linesInUse(file)) {
      lines.add(line);
      for (Matcher source = SOURCE.matcher(line); source.find(); ) {
        readMatching(HOME.matcher(source.group(1)).replaceFirst(""));
      }
    }
  }

  /** The last part of the name may be a glob. */
  private void readMatching(String name) {
    int lastPart = name.lastIndexOf('/') + 1;
    try (DirectoryStream<Path> files =
        Files.newDirectoryStream(
            UserPaths.home().resolve(name.substring(0, lastPart)).toRealPath(),
            name.substring(lastPart))) {
      files.forEach(this::read);
    } catch (IOException | IllegalArgumentException unreadable) {
      // The name may hold a variable or a format. Our lines look for themselves in any case.
    }
  }
}
