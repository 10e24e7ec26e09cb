package belfry.bellctl.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.common.Failure;
import belfry.common.posix.Posix;
import belfry.common.trust.PrivateFile;
import belfry.v1.Invitation;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileOwnerAttributeView;
import java.nio.file.attribute.UserPrincipal;
import java.util.function.Supplier;

/**
 * Writes a new fleet token to a private file.
 *
 * <p>A token that the daemon has made stays valid for weeks, even if we fail to save it. So the
 * file is first filled with blanks, which finds a full disk or a bad path before the daemon is
 * asked.
 */
final class TokenFile {
  private static final int RESERVED_BYTES = 256;

  private TokenFile() {}

  static Invitation write(Path file, Supplier<Invitation> askDaemon) {
    if (Files.exists(file)) {
      throw new Failure(
          file + " exists; name a new file, or to enrol with it, give --system or an ADDR");
    }
    boolean written = false;
    try {
      PrivateFile.write(file, " ".repeat(RESERVED_BYTES).getBytes(UTF_8));
      try (FileChannel reserved =
          FileChannel.open(file, StandardOpenOption.WRITE, StandardOpenOption.SYNC)) {
        Invitation invitation = askDaemon.get();
        int length = reserved.write(UTF_8.encode(invitation.getCode() + "\n"));
        reserved.truncate(length);
        written = true;
        giveToSudoUser(file);
        return invitation;
      }
    } catch (IOException e) {
      throw Failure.of("cannot write " + file, e);
    } finally {
      if (!written) {
        file.toFile().delete();
      }
    }
  }

  /**
   * Under sudo the file would belong to root. In the user's own directory it is given to the user,
   * who has to copy it to the other machines.
   */
  private static void giveToSudoUser(Path file) throws IOException {
    UserPrincipal owner = Files.getOwner(file.toAbsolutePath().resolveSibling("."));
    if (Posix.userId() == 0 && owner.getName().equals(System.getenv("SUDO_USER"))) {
      Files.getFileAttributeView(file, FileOwnerAttributeView.class, LinkOption.NOFOLLOW_LINKS)
          .setOwner(owner);
    }
  }
}
