package belfry.agent.claim;

import belfry.common.Failure;
import belfry.common.posix.Posix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.slf4j.LoggerFactory;

/** Holds this process's id while it runs. */
public final class PidFile implements AutoCloseable {
  private final Path path;
  private final String content = Posix.processId() + "\n";

  public PidFile(Path path) {
    this.path = path;
    try {
      // Such files often sit in /tmp, where a link may have been planted.
      Files.writeString(
          path,
          content,
          StandardOpenOption.CREATE,
          StandardOpenOption.WRITE,
          StandardOpenOption.TRUNCATE_EXISTING,
          LinkOption.NOFOLLOW_LINKS);
    } catch (IOException e) {
      throw Failure.of("cannot write the pid file " + path, e);
    }
  }

  /** Leaves the file if another process has written it since. */
  @Override
  public void close() {
    try {
      if (Files.isRegularFile(path) && Files.readString(path).equals(content)) {
        Files.delete(path);
      }
    } catch (IOException e) {
      LoggerFactory.getLogger(PidFile.class)
          .warn("cannot remove the pid file {}: {}", path, Failure.reason(e));
    }
  }
}
