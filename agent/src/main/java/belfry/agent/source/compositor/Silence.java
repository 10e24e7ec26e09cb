package belfry.agent.source.compositor;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import belfry.common.Failure;
import belfry.common.paths.UserPaths;
import belfry.common.posix.MemoryFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The silent clip that setup's links lead to. It is a file in memory, and the link to it goes
 * through the entry in /proc of the thread that holds it. So however the agent ends, the kernel
 * breaks the link at that instant, and the desktop plays its own bell again.
 *
 * <p>A user may have two agents, of which only one holds the silence.
 */
final class Silence {
  private static final int RATE = 8000;

  /** A stream can be asked about only while it plays, and a bell that is later is dropped. */
  private static final int FRAMES = RATE;

  private static final Duration FAR_AHEAD = Duration.ofDays(365);

  private final Path target;
  private final Path sounds;
  private @Nullable MemoryFile clip;

  /** Setup's links, under the directory {@code sounds}, lead to {@code target}. */
  Silence(Path target, Path sounds) {
    this.target = target;
    this.sounds = sounds;
  }

  /** Does nothing if an agent holds it already. */
  void hold() {
    if (!Files.exists(target)) {
      seize();
    }
  }

  /** Takes it from any other agent. */
  void seize() {
    release();
    MemoryFile made = new MemoryFile();
    clip = made;
    try {
      Files.write(made.path(), wav());
      Path descriptors = Path.of("/proc/thread-self/fd").toRealPath();
      UserPaths.makePrivate(requireNonNull(target.getParent()));
      Files.deleteIfExists(target);
      Files.createSymbolicLink(target, descriptors.resolve(made.path().getFileName()));
      outdateLookUps();
    } catch (IOException | Failure e) {
      LoggerFactory.getLogger(Silence.class)
          .warn("cannot silence the desktop's bell: {}", Failure.reason(e));
    }
  }

  void release() {
    if (isClip(target)) {
      target.toFile().delete();
    }
    if (clip != null) {
      clip.close();
      clip = null;
    }
  }

  /**
   * Whether a stream that names this file plays our clip. A player may name any file, on a disk
   * that hangs, so we look only at those in a directory of themes.
   */
  boolean isReadFrom(String fileName) {
    return fileName.contains("/sounds/") && isClip(Path.of(fileName));
  }

  private boolean isClip(Path path) {
    try {
      return clip != null && Files.isSameFile(path, clip.path());
    } catch (IOException leadsNowhere) {
      return false;
    }
  }

  /**
   * libcanberra remembers which file it found for a sound, until the directory of themes is newer
   * than that finding. It reads the directory's time only every ten seconds, so a time of now would
   * leave the audible bell in use after a quick restart. A time in the future is always newer.
   */
  private void outdateLookUps() throws IOException {
    Files.setLastModifiedTime(sounds, FileTime.from(Instant.now().plus(FAR_AHEAD)));
  }

  /** One channel of 16-bit zeros. */
  private static byte[] wav() {
    int bytes = 2 * FRAMES;
    ByteBuffer wav = ByteBuffer.allocate(44 + bytes).order(ByteOrder.LITTLE_ENDIAN);
    wav.put("RIFF".getBytes(US_ASCII)).putInt(36 + bytes);
    wav.put("WAVEfmt ".getBytes(US_ASCII)).putInt(16).putShort((short) 1).putShort((short) 1);
    wav.putInt(RATE).putInt(2 * RATE).putShort((short) 2).putShort((short) 16);
    wav.put("data".getBytes(US_ASCII)).putInt(bytes);
    return wav.array();
  }
}
