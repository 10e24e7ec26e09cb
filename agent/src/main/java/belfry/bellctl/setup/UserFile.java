package belfry.bellctl.setup;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import belfry.common.Failure;
import belfry.common.posix.Posix;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.List;

/**
 * One of the user's own files, as it was when we read it. The text holds each byte as one Latin-1
 * character, so writing it back changes nothing, whatever the real encoding. A symbolic link is
 * followed, so that the change reaches the copy that a dotfile manager keeps.
 */
record UserFile(Path path, boolean exists, String text) {
  private static final int MAX_BYTES = 1 << 20;
  private static final String DRAFT = ".belfry-draft-";

  static UserFile read(Path path) throws LeftAlone {
    if (!Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
      return new UserFile(path, false, "");
    }
    if (!Files.isRegularFile(path)) {
      throw new LeftAlone(Files.exists(path) ? "it is not a plain file" : "it links to nothing");
    }
    try {
      if (Files.size(path) > MAX_BYTES) {
        throw new LeftAlone("it is larger than 1 MiB");
      }
      String text = Files.readString(path, ISO_8859_1);
      if (text.indexOf('\0') >= 0) {
        throw new LeftAlone("it is UTF-16, or not text");
      }
      return new UserFile(path, true, text);
    } catch (IOException e) {
      throw new LeftAlone("it cannot be read: " + Failure.reason(e));
    }
  }

  /** The file and the directories above it that writing would make, the outermost first. */
  List<Path> missing() {
    List<Path> missing = new ArrayList<>();
    for (Path above = path;
        above != null && !Files.exists(above, LinkOption.NOFOLLOW_LINKS);
        above = above.getParent()) {
      missing.add(0, above);
    }
    return missing;
  }

  void checkWritable() throws LeftAlone {
    try {
      Path made = exists ? path.toRealPath() : missing().get(0);
      if (exists && !mayWrite(made)) {
        throw new LeftAlone("it is read-only");
      }
      if (!mayWrite(requireNonNull(made.getParent()))) {
        throw new LeftAlone("its directory is read-only");
      }
    } catch (IOException e) {
      throw new LeftAlone("it cannot be written: " + Failure.reason(e));
    }
  }

  /**
   * Writes a draft beside the file and renames it, so that nobody ever sees half of the change. A
   * file with hard links is written in place, since a rename would part it from the other links.
   */
  void write(String changed) throws LeftAlone {
    if (!read(path).equals(this)) {
      throw new LeftAlone("it has changed meanwhile");
    }
    try {
      Files.createDirectories(requireNonNull(path.getParent()));
      removeDrafts(path);
      Path target = exists ? path.toRealPath() : path;
      if (exists && !Files.getAttribute(target, "unix:nlink").equals(1)) {
        writeInPlace(target, changed);
        return;
      }
      Path draft = target.resolveSibling(DRAFT + Posix.processId());
      try {
        if (exists) {
          Files.copy(target, draft, StandardCopyOption.COPY_ATTRIBUTES);
        } else {
          Files.createFile(draft);
        }
        overwrite(draft, changed);
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw new LeftAlone("it cannot be written: " + Failure.reason(e));
    }
  }

  /**
   * Deletes the drafts that a killed run left beside that file. They hold all of its text, with any
   * secrets. The caller must hold the {@link SetupLock}, or a draft could be another run's.
   */
  static void removeDrafts(Path path) {
    try {
      Path target = Files.exists(path) ? path.toRealPath() : path;
      try (DirectoryStream<Path> drafts =
          Files.newDirectoryStream(requireNonNull(target.getParent()), DRAFT + "[0-9]*")) {
        drafts.forEach(draft -> draft.toFile().delete());
      }
    } catch (IOException noDirectory) {
      // Then it has no drafts.
    }
  }

  /**
   * The file first grows by blank lines, which mean nothing in any of the formats. A full disk thus
   * shows before any of the user's text has been overwritten.
   */
  private void writeInPlace(Path file, String changed) throws IOException {
    try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rws")) {
      try {
        out.seek(text.length());
        out.write(padded("", changed.length() - text.length()));
        overwrite(file, changed);
      } catch (IOException e) {
        out.setLength(text.length());
        // A file system that copies on write can run out of room even for an overwrite.
        if (!Files.readString(file, ISO_8859_1).equals(text)) {
          overwrite(file, text);
        }
        throw e;
      }
    }
  }

  /**
   * Shortens the file only after the new text is in it, so that a crash cannot leave it empty. The
   * one write covers any old tail with blank lines, so that a crash cannot leave that either.
   */
  private static void overwrite(Path file, String text) throws IOException {
    try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rws")) {
      out.write(padded(text, (int) out.length()));
      out.setLength(text.length());
    }
  }

  static byte[] padded(String text, int length) {
    return (text + "\n".repeat(Math.max(0, length - text.length()))).getBytes(ISO_8859_1);
  }

  /** Checks the mode as well, because root can write even a file that its owner made read-only. */
  private static boolean mayWrite(Path file) throws IOException {
    return Files.isWritable(file)
        && Files.getPosixFilePermissions(file).contains(PosixFilePermission.OWNER_WRITE);
  }
}
