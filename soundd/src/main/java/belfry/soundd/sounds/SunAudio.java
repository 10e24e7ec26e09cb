package belfry.soundd.sounds;

import belfry.soundd.mix.Clip;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;

/** A built-in sound as a file, since a name is given a sound by a file in the sound directory. */
final class SunAudio {
  static final String SUFFIX = ".au";

  private static final int MAGIC = 0x2e736e64;
  private static final int HEADER_BYTES = 28;
  private static final int LINEAR_16_BITS = 3;

  private final byte[] bytes;

  SunAudio(Clip mono) {
    ByteBuffer file = ByteBuffer.allocate(HEADER_BYTES + 2 * mono.frames());
    file.putInt(MAGIC).putInt(HEADER_BYTES).putInt(2 * mono.frames());
    file.putInt(LINEAR_16_BITS).putInt(Clip.RATE).putInt(1).position(HEADER_BYTES);
    for (int i = 0; i < mono.frames(); i++) {
      file.putShort(mono.left(i));
    }
    bytes = file.array();
  }

  void writeTo(Path file) throws IOException {
    Files.write(file, bytes, StandardOpenOption.CREATE_NEW);
  }

  boolean isIn(Path file) {
    try {
      return Files.size(file) == bytes.length && Arrays.equals(Files.readAllBytes(file), bytes);
    } catch (IOException unreadable) {
      return false;
    }
  }
}
