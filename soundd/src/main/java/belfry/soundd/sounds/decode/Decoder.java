package belfry.soundd.sounds.decode;

import belfry.common.Failure;
import belfry.common.posix.MemoryFile;
import belfry.soundd.binding.AudioFile;
import belfry.soundd.binding.Mpg123;
import belfry.soundd.binding.SampleReader;
import belfry.soundd.binding.SndFile;
import belfry.soundd.mix.Clip;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads a sound file by its content, whatever its name.
 *
 * <p>There are four decoders, since each has files that no other plays whole. libsndfile takes
 * most. But it stops an MP3 at a guessed length, so those go to libmpg123, and it stops an Ogg at
 * its first stream, so {@link Layout} cuts those apart. libaudiofile has the rarer formats that
 * xbelld 0.2 played. ffmpeg is optional, and takes the rest.
 */
public final class Decoder {
  private static final long MAX_FILE_BYTES = 128 << 20;
  private static final int MAX_CHANNELS = 1024;
  private static final int PIECE_SAMPLES = 8192;
  private static final String TRUNCATED = "it is truncated; copy it again";

  /** No library knows the format. */
  private static final class UnknownFormat extends IOException {
    private static final long serialVersionUID = 1;

    UnknownFormat(String reason) {
      super("it is not a sound file, or is damaged (" + reason + ")");
    }
  }

  /** How much a channel beyond left and right adds to each side. */
  private static final float SURROUND = 0.707f;

  private record Decoded(Clip clip, long framesRead) {}

  private Decoder() {}

  /** The exception's message says what is wrong with the file. */
  public static Clip decode(Path path) throws IOException {
    check(path);
    try (FileChannel file = FileChannel.open(path)) {
      Layout layout = new Layout(file);
      Clip clip;
      try {
        clip = decodeParts(file, layout);
      } catch (UnknownFormat refusal) {
        clip = decodeWithFfmpeg(path, layout.foreignFormat(), refusal);
      }
      if (clip.frames() == 0) {
        throw new IOException("it holds no samples");
      }
      return clip;
    } catch (UnsatisfiedLinkError | NoClassDefFoundError e) {
      throw new IOException("libsndfile, libmpg123 or libsoxr is not installed");
    }
  }

  /** Decodes a whole file that another program wrote to a pipe. */
  public static Clip decode(byte[] bytes) throws IOException {
    try (MemoryFile source = new MemoryFile()) {
      Files.write(source.path(), bytes);
      return decode(source);
    }
  }

  private static Clip decodeParts(FileChannel file, Layout layout) throws IOException {
    List<Clip> clips = new ArrayList<>();
    for (Layout.Part part : layout.parts()) {
      try (MemoryFile source = new MemoryFile()) {
        try (FileChannel out =
            FileChannel.open(source.path(), StandardOpenOption.READ, StandardOpenOption.WRITE)) {
          file.transferTo(part.start(), Math.max(0, part.end() - part.start()), out);
          Truncation.mendEmptyWavSize(out);
        }
        if (layout.isMp3()) {
          decodeMp3(source, clips);
        } else {
          add(decode(source), clips);
        }
      }
    }
    return Clip.join(clips);
  }

  private static void decodeMp3(MemoryFile source, List<Clip> clips) throws IOException {
    try (Mpg123 file = new Mpg123(source)) {
      do {
        add(read(file).clip(), clips);
      } while (file.nextFormat());
    }
  }

  private static void add(Clip clip, List<Clip> clips) throws IOException {
    clips.add(clip);
    ClipBuilder.checkLength(clips.stream().mapToInt(Clip::frames).sum());
  }

  private static Clip decodeWithFfmpeg(Path path, String format, UnknownFormat refusal)
      throws IOException {
    if (!Ffmpeg.isInstalled()) {
      throw format.isEmpty()
          ? refusal
          : new IOException("it is " + format + " file; install ffmpeg to play it");
    }
    byte[] converted;
    try {
      converted = Ffmpeg.convert(path);
    } catch (IOException e) {
      throw format.isEmpty()
          ? refusal
          : new IOException(
              "it is " + format + " file that is damaged or has no sound; copy it again");
    }
    return decode(converted);
  }

  private static void check(Path path) throws IOException {
    BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
    if (!file.isRegularFile()) {
      throw new IOException("it is not a regular file");
    }
    if (file.size() == 0) {
      throw new IOException("it is empty");
    }
    if (file.size() > MAX_FILE_BYTES) {
      throw new IOException("it is larger than the limit of 128 MiB");
    }
  }

  private static Clip decode(MemoryFile source) throws IOException {
    SndFile opened;
    try {
      opened = new SndFile(source);
    } catch (IOException refusal) {
      return decodeWithAudioFile(source, refusal);
    }
    try (SndFile file = opened) {
      Decoded decoded = read(file);
      if (Truncation.found(file, decoded.framesRead(), source)) {
        throw new IOException(TRUNCATED);
      }
      return decoded.clip();
    }
  }

  private static Clip decodeWithAudioFile(MemoryFile source, IOException refusal)
      throws IOException {
    AudioFile opened;
    try {
      opened = new AudioFile(source);
    } catch (IOException | UnsatisfiedLinkError | NoClassDefFoundError e) {
      throw new UnknownFormat(Failure.reason(refusal));
    }
    try (AudioFile file = opened) {
      if (file.declaredFrames() < 0) {
        throw new IOException(TRUNCATED);
      }
      Decoded decoded = read(file);
      if (decoded.framesRead() < file.declaredFrames()) {
        throw new IOException(TRUNCATED);
      }
      return decoded.clip();
    }
  }

  private static Decoded read(SampleReader file) throws IOException {
    int channels = file.channels();
    if (channels < 1 || channels > MAX_CHANNELS) {
      throw new IOException("it claims " + channels + " channels");
    }
    int kept = Math.min(channels, 2);
    ClipBuilder clip = new ClipBuilder(kept);
    float[] piece = new float[PIECE_SAMPLES];
    long total = 0;
    try (Converter converter = new Converter(file.rate(), kept, clip)) {
      for (int frames; (frames = file.read(piece, PIECE_SAMPLES / channels)) > 0; total += frames) {
        for (int i = 0; i < frames * channels; i++) {
          // One NaN would spread through the resampler's whole filter.
          piece[i] = Float.isFinite(piece[i]) ? piece[i] : 0;
        }
        if (channels > 2) {
          foldToStereo(piece, frames, channels);
        }
        converter.convert(piece, frames);
      }
      converter.finish();
    }
    return new Decoded(clip.build(), total);
  }

  private static void foldToStereo(float[] samples, int frames, int channels) {
    float scale = 1 / (1 + SURROUND * (channels - 2));
    for (int frame = 0; frame < frames; frame++) {
      int first = frame * channels;
      float shared = 0;
      for (int channel = 2; channel < channels; channel++) {
        shared += SURROUND * samples[first + channel];
      }
      samples[2 * frame] = (samples[first] + shared) * scale;
      samples[2 * frame + 1] = (samples[first + 1] + shared) * scale;
    }
  }
}
