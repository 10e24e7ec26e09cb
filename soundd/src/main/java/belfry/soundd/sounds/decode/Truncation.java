package belfry.soundd.sounds.decode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import belfry.common.posix.MemoryFile;
import belfry.soundd.binding.AudioFile;
import belfry.soundd.binding.SndFile;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;

/** Tells a file that was cut short from one whose writer could not know its length. */
final class Truncation {
  /** Some writers leave out a pad byte or miscount a frame. */
  private static final int SLACK_BYTES = 8;

  /**
   * This is larger than any file that we take, and smaller than the 2 GiB that a writer to a pipe
   * claims.
   */
  private static final int AMPLE_BYTES = 256 << 20;

  /**
   * Where an RF64 file has its data size. That is in the ds64 chunk, which comes first (EBU Tech
   * 3306).
   */
  private static final int RF64_DATA_SIZE_AT = 28;

  private Truncation() {}

  /**
   * Whether the file was cut short. Call it after the file has been read, since it may lengthen
   * {@code source}.
   */
  static boolean found(SndFile file, long framesRead, MemoryFile source) throws IOException {
    return switch (file.container()) {
      case SndFile.WAV, SndFile.WAVEX, SndFile.RF64, SndFile.AIFF, SndFile.AU, SndFile.CAF ->
          claimsMore(source);
      case SndFile.FLAC ->
          file.declaredFrames() != SndFile.UNKNOWN_LENGTH && framesRead < file.declaredFrames();
      case SndFile.OGG -> file.declaredFrames() == SndFile.UNKNOWN_LENGTH;
      // libsndfile ignores the count in these headers.
      case SndFile.AVR, SndFile.NIST, SndFile.SVX, SndFile.VOC ->
          framesRead * file.channels() + SLACK_BYTES < samplesDeclared(source);
      default -> false;
    };
  }

  /**
   * libsndfile counts the frames that the header claims, but no more than the file could hold. So a
   * file that was cut short gains frames when it is padded, up to its claim, while one of unknown
   * length gains them for ever.
   */
  private static boolean claimsMore(MemoryFile source) throws IOException {
    long size = Files.size(source.path());
    long present = framesAtSize(source, size + SLACK_BYTES);
    long claimed = framesAtSize(source, size + AMPLE_BYTES);
    return present > 0
        && claimed > present
        && claimed == framesAtSize(source, size + 2L * AMPLE_BYTES);
  }

  /**
   * How many frames libsndfile finds once the file is padded to that size, or 0 if it then no
   * longer opens. The padding is a hole, which takes no memory.
   */
  private static long framesAtSize(MemoryFile source, long bytes) {
    try (RandomAccessFile padded = new RandomAccessFile(source.path().toFile(), "rw")) {
      padded.setLength(bytes);
      try (SndFile file = new SndFile(source)) {
        return file.declaredFrames();
      }
    } catch (IOException e) {
      return 0;
    }
  }

  /**
   * This counts samples and not frames, since libaudiofile takes a stereo 8SVX for a mono one of
   * twice the length.
   */
  private static long samplesDeclared(MemoryFile source) {
    try (AudioFile file = new AudioFile(source)) {
      return file.declaredFrames() * file.channels();
    } catch (IOException | UnsatisfiedLinkError | NoClassDefFoundError e) {
      return 0;
    }
  }

  /** Some writers to a pipe leave a WAV's data size at 0, which would hide all that follows. */
  static void mendEmptyWavSize(FileChannel file) throws IOException {
    ByteBuffer head = ByteBuffer.allocate(1024);
    file.read(head, 0);
    String text = new String(head.array(), ISO_8859_1);
    int data = text.indexOf("data\0\0\0\0");
    if (text.startsWith("RIFF") && data > 0) {
      file.write(ByteBuffer.wrap(new byte[] {-1, -1, -1, 0x7f}), data + 4L);
    } else if (text.startsWith("RF64") && head.getLong(RF64_DATA_SIZE_AT) == 0) {
      file.write(ByteBuffer.wrap(new byte[] {-1, -1, -1, 0x7f}), RF64_DATA_SIZE_AT);
    }
  }
}
