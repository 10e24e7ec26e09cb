package belfry.agent.identify.name;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import belfry.common.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the repository of a git worktree, whose {@code .git} is a file that holds a path. Anyone
 * may have written that file, so the path is only taken apart, and nothing that it names is opened.
 */
final class GitWorktree {
  private static final int MAX_BYTES = 4096;
  private static final Pattern LINK = Pattern.compile("gitdir: (.+)/worktrees/[^/]*");

  private GitWorktree() {}

  /** The repository's name, or nothing if {@code root} is no worktree. It blocks. */
  static String repositoryOf(String root) {
    try {
      Matcher link = LINK.matcher(firstLine(Path.of(root, ".git")));
      return link.matches() ? nameOf(Path.of(root).resolve(link.group(1)).normalize()) : "";
    } catch (IOException | InvalidPathException unreadable) {
      return "";
    }
  }

  /** Git's files are in a hidden directory of the repository, or else in a bare NAME.git. */
  private static String nameOf(Path gitDirectory) {
    return Text.lastPart(gitDirectory.toString().replaceFirst("/\\.[^/]*$|\\.git$", ""));
  }

  /** Opening a pipe would hang, so only a regular file is read. */
  private static String firstLine(Path file) throws IOException {
    if (!Files.isRegularFile(file, NOFOLLOW_LINKS)) {
      return "";
    }
    try (InputStream in = Files.newInputStream(file, NOFOLLOW_LINKS)) {
      return new String(in.readNBytes(MAX_BYTES), UTF_8).lines().findFirst().orElse("");
    }
  }
}
