package belfry.bellctl.setup;

import belfry.common.Failure;
import belfry.common.paths.UserPaths;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.Supplier;

/**
 * Lets one run of setup or its undo change files at a time. Nobody holds it while a question waits,
 * so a run that the user has walked away from holds up no other.
 */
final class SetupLock {
  private SetupLock() {}

  /** First clears up after any run that was killed. Its receipts say where it was writing. */
  static <T> T holding(Supplier<T> work) {
    Path file = UserPaths.makePrivate(UserPaths.state()).resolve("setup.lock");
    try (FileChannel channel =
        FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      channel.lock();
      new Receipts()
          .newestFirst().stream().map(Receipt::path).distinct().forEach(UserFile::removeDrafts);
      return work.get();
    } catch (IOException e) {
      throw Failure.of("cannot lock " + file, e);
    }
  }
}
