package belfry.common.trust;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;

/**
 * Writes a file that holds a secret. It has mode 0600 from the start, and appears whole or not at
 * all, because it is written as a draft and then renamed.
 */
public final class PrivateFile {
  public static final FileAttribute<Set<PosixFilePermission>> MODE =
      PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"));

  private PrivateFile() {}

  public static void write(Path path, byte[] content) throws IOException {
    write(path, content, "rw-------");
  }

  static void write(Path path, byte[] content, String mode) throws IOException {
    Path draft = draft(path, content);
    try {
      Files.setPosixFilePermissions(draft, PosixFilePermissions.fromString(mode));
      Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  /** Returns false, and changes nothing, if the file exists. */
  public static boolean create(Path path, byte[] content) throws IOException {
    Path draft = draft(path, content);
    try {
      Files.createLink(path, draft);
      return true;
    } catch (FileAlreadyExistsException e) {
      return false;
    } finally {
      Files.delete(draft);
    }
  }

  /**
   * Removes the drafts that are at least that old. A process that is killed as it writes leaves
   * one.
   */
  static void removeDrafts(Path directory, int seconds) throws IOException {
    try (DirectoryStream<Path> drafts = Files.newDirectoryStream(directory, ".belfry*.new")) {
      for (Path draft : drafts) {
        if (System.currentTimeMillis() - draft.toFile().lastModified() >= 1000L * seconds) {
          draft.toFile().delete();
        }
      }
    }
  }

  private static Path draft(Path path, byte[] content) throws IOException {
    removeDrafts(requireNonNull(path.toAbsolutePath().getParent()), 60);
    Path draft =
        Files.createTempFile(
            requireNonNull(path.toAbsolutePath().getParent()), ".belfry", ".new", MODE);
    try {
      return Files.write(draft, content, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
    } catch (IOException e) {
      Files.delete(draft);
      throw e;
    }
  }
}
