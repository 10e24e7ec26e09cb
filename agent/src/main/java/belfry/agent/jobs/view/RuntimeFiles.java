package belfry.agent.jobs.view;

import belfry.common.Failure;
import belfry.common.paths.UserPaths;
import belfry.common.trust.PrivateFile;
import java.io.IOException;
import java.nio.file.Path;
import org.slf4j.LoggerFactory;

/**
 * The seat's private files in the runtime directory. That may come and go, so it is found each
 * time.
 */
final class RuntimeFiles {
  private RuntimeFiles() {}

  static Path path(String name) {
    return UserPaths.running().resolve(name);
  }

  /** A failure is only logged, since the bells go on without the file. */
  static void write(String name, byte[] content) {
    try {
      PrivateFile.write(UserPaths.makePrivate(UserPaths.running()).resolve(name), content);
    } catch (IOException | Failure e) {
      LoggerFactory.getLogger(RuntimeFiles.class)
          .warn("cannot write the runtime directory's file {}: {}", name, Failure.reason(e));
    }
  }
}
