package belfry.soundd.decode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import belfry.common.posix.MemoryFile;
import belfry.soundd.binding.AudioFile;
import belfry.soundd.binding.SndFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells a file that was cut short from one whose writer could not know its length. */
final class Truncation {
  /** libsndfile's note on a chunk of samples that is not the size that it claims. */
  private static final Pattern CHUNK_SIZE =
      Pattern.compile(
          "(?m)^ *(?:data|SSND|BODY|Data Size) *: (\\d{1,18}) \\(should be (\\d{1,18})\\)");

  /** A writer to a pipe claims about 2 GiB or more. */
  private static final long PLACEHOLDER_BYTES = 0x7e000000L;

  /** Some writers leave out a pad byte or miscount a frame. */
  private static final int SLACK_BYTES = 8;

  private Truncation() {}

  static boolean found(SndFile file, long framesRead, MemoryFile source) {
    String log = file.log();
    Matcher size = CHUNK_SIZE.matcher(log);
    if (size.find()) {
      long claimed = Long.parseLong(size.group(1));
      return claimed < PLACEHOLDER_BYTES && claimed > Long.parseLong(size.group(2)) + SLACK_BYTES;
    }
    return switch (file.container()) {
      case SndFile.FLAC ->
          file.declaredFrames() != SndFile.UNKNOWN_LENGTH && framesRead < file.declaredFrames();
      case SndFile.OGG -> file.declaredFrames() == SndFile.UNKNOWN_LENGTH;
      // libsndfile ignores the count in these headers.
      case SndFile.AVR, SndFile.NIST -> framesRead < declaredByAudioFile(source);
      default -> log.contains("Seems to be a truncated file");
    };
  }

  private static long declaredByAudioFile(MemoryFile source) {
    try (AudioFile file = new AudioFile(source)) {
      return file.declaredFrames();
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
    }
  }
}
