package belfry.soundd.output;

import belfry.common.Failure;
import belfry.soundd.mix.Clip;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.LoggerFactory;

/**
 * Records what would be heard, with long silences shortened. The file is a valid WAV after every
 * write.
 */
final class WavOutput extends PacedOutput {
  private static final int HEADER_BYTES = 44;
  private static final int PAUSE_BLOCKS = 5;
  private static final long MAX_BYTES = Integer.MAX_VALUE;

  private final Path path;
  private final FileChannel file;
  private final ByteBuffer bytes =
      ByteBuffer.allocateDirect(bufferFrames() * FRAME_BYTES).order(ByteOrder.LITTLE_ENDIAN);
  private final short[] silence = new short[2 * bufferFrames()];
  private long size;

  /**
   * The first output that it opens empties the file. One that is opened after a failure appends to
   * it.
   */
  static Opener opener(Path path) {
    AtomicBoolean begun = new AtomicBoolean();
    return () -> {
      WavOutput output = new WavOutput(path, begun.get());
      begun.set(true);
      return output;
    };
  }

  private WavOutput(Path path, boolean append) throws IOException {
    super(30);
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new IOException("not a regular file");
    }
    this.path = path;
    file = FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try {
      size =
          Math.max(
              HEADER_BYTES,
              file.truncate(append ? file.size() / FRAME_BYTES * FRAME_BYTES : 0).size());
      take(silence, 0);
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  @Override
  public String name() {
    return "wav:" + path;
  }

  @Override
  void take(short[] stereo, int frames) throws IOException {
    if (size > MAX_BYTES) {
      throw new IOException("the file has reached its limit of 2 GiB");
    }
    size += file.write(encode(stereo, frames, bytes), size);
    bytes.clear();
    tag("RIFF").putInt((int) size - 8);
    tag("WAVEfmt ").putInt(16).putShort((short) 1).putShort((short) 2);
    bytes
        .putInt(Clip.RATE)
        .putInt(Clip.RATE * FRAME_BYTES)
        .putShort((short) FRAME_BYTES)
        .putShort((short) 16);
    tag("data").putInt((int) size - HEADER_BYTES);
    file.write(bytes.flip(), 0);
  }

  private ByteBuffer tag(String tag) {
    for (int i = 0; i < tag.length(); i++) {
      bytes.put((byte) tag.charAt(i));
    }
    return bytes;
  }

  @Override
  public void rest() throws IOException {
    for (int i = 0; i < PAUSE_BLOCKS; i++) {
      take(silence, bufferFrames());
    }
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      LoggerFactory.getLogger(WavOutput.class).warn("cannot close {}: {}", path, Failure.reason(e));
    }
  }
}
