package belfry.soundd.sounds.decode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import belfry.soundd.mix.Clip;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Real files, written by sox and opusenc, through the real libraries. */
class DecoderTest {
  private static final String TONE = " synth 0.5 sine 1000 vol 0.5";

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      au   | -r 8000 -e u-law
      au   | -r 8000 -e a-law
      au   | -r 96000 -e float -b 32
      wav  | -r 11025 -e unsigned -b 8
      wav  | -r 44100 -b 24 -c 2
      wav  | -r 48000 -b 32 -c 6
      wav  | -r 192000 -e float -b 64
      wav  | -r 22050 -e ima-adpcm
      wav  | -r 22050 -e ms-adpcm
      aiff | -r 44100 -b 16 -c 2
      aifc | -r 32000 -b 16
      sf   | -r 22050 -b 16
      avr  | -r 22050 -b 16
      8svx | -r 16000
      sph  | -r 16000 -b 16
      voc  | -r 22050 -b 16
      smp  | -r 22050 -b 16
      caf  | -r 44100 -b 16
      flac | -r 88200 -b 24 --comment tagged
      ogg  | -r 44100 -c 2
      mp3  | -r 44100 --comment Title=tagged
      """)
  void readsEveryFormatFaithfullyByItsContent(String type, String format) throws Exception {
    assertIsTheTone(make("sox -D -n " + format + " -t " + type + " sound" + TONE));
  }

  @ParameterizedTest
  @ValueSource(strings = {"avr", "8svx", "sph", "voc"})
  void stereoFileIsNotTakenToBeCutShort(String type) throws Exception {
    Path whole = make("sox -n -r 16000 -b 16 -c 2 -t " + type + " sound" + TONE);
    assertThat(Decoder.decode(whole).frames()).isBetween(23_950, 24_050);
  }

  @Test
  void readsOpus() throws Exception {
    assertIsTheTone(make("sox -n -b 16 in.wav" + TONE + " && opusenc --quiet in.wav sound"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"wav", "au", "aiff", "flac"})
  void readsAFileWrittenToAPipe(String type) throws Exception {
    assertIsTheTone(make("sox -n -b 16 -t " + type + " -" + TONE + " | cat > sound"));
  }

  @Test
  void readsAWavWhoseDataSizeWasLeftAtZero() throws Exception {
    assertIsTheTone(
        make(
            "sox -n -b 16 -t wav sound"
                + TONE
                + " && head -c 4 /dev/zero | dd of=sound bs=1 seek=40 conv=notrunc"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"wav", "au", "aiff", "avr", "8svx", "sph", "voc", "smp", "caf", "flac", "ogg"})
  void refusesAFileThatWasCutShort(String type) throws Exception {
    Path cut =
        make(
            "sox -n -t "
                + type
                + " whole"
                + TONE
                + " && head -c $(($(wc -c < whole) * 9 / 10)) whole > sound");
    assertThatThrownBy(() -> Decoder.decode(cut))
        .isInstanceOf(IOException.class)
        .hasMessageMatching(".*(truncated|damaged).*");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-b 16 -t wav", "-b 24 -t wav", "-b 16 -t aiff", "-b 16 -t au"})
  void readsAFileThatLacksItsLastFewBytes(String format) throws Exception {
    assertIsTheTone(make("sox -D -n " + format + " whole" + TONE + " && head -c -6 whole > sound"));
  }

  @Test
  void refusesAClipOverTheLimit() throws Exception {
    Path endless = make("sox -n -r 8000 -t flac sound trim 0 61");
    assertThatThrownBy(() -> Decoder.decode(endless)).hasMessageContaining("limit of 60 s");
  }

  @Test
  void monoStaysMono() throws Exception {
    assertThat(Decoder.decode(make("sox -n -r 8000 -t au sound" + TONE)).bytes())
        .isEqualTo(Clip.RATE);
  }

  private Path make(String command) throws Exception {
    Process shell =
        new ProcessBuilder("sh", "-c", command)
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(shell.getInputStream().readAllBytes(), UTF_8);
    assertThat(shell.waitFor()).as(output).isZero();
    return directory.resolve("sound");
  }

  private static void assertIsTheTone(Path file) throws IOException {
    Clip clip = Decoder.decode(file);
    // Some codecs pad the end to a whole block.
    assertThat(clip.frames()).isBetween(23_950, 27_500);
    double real = 0;
    double imaginary = 0;
    for (int i = 9600; i < 19_200; i++) {
      double value = (clip.left(i) + clip.right(i)) / 65_536.0;
      real += value * Math.cos(2 * Math.PI * i / 48);
      imaginary += value * Math.sin(2 * Math.PI * i / 48);
    }
    assertThat(Math.hypot(real, imaginary) / 4800)
        .as("amplitude at 1000 Hz")
        .isCloseTo(0.5, withinPercentage(6));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "lame --quiet -V2 in.wav - | cat >sound",
        "lame --quiet in.wav a && { printf 'ID3\\3\\0\\0\\0\\0\\0\\0'; head -c 70000 /dev/zero; cat a; } >sound",
        "sox in.wav -t ogg sound && printf 'TAG%125s' x >>sound",
        "sox in.wav -t flac sound && printf 'TAG%125s' x >>sound",
        "sox in.wav a.ogg && { printf 'ID3\\3\\0\\0\\0\\0\\0\\2xx'; cat a.ogg; } >sound",
        "ffmpeg -i in.wav -ac 2 -af pan=stereo\\|c0=c0\\|c1=c0 -f ipod sound",
        "ffmpeg -i in.wav -rf64 always -f wav - | cat >sound",
        "ffmpeg -i in.wav -f w64 - | cat >sound",
        "ffmpeg -i in.wav -f webm sound"
      })
  void readsOrdinaryFilesWhole(String recipe) throws Exception {
    assertIsTheTone(make("sox -n -r 44100 -b 16 in.wav" + TONE + " && " + recipe));
  }

  @ParameterizedTest
  @CsvSource({
    "lame --quiet in.wav a.mp3; cat a.mp3 a.mp3",
    "lame --quiet in.wav a.mp3; sox in.wav -r 22050 -c 2 b.mp3; cat a.mp3 b.mp3",
    "sox in.wav a.ogg; sox in.wav -c 2 b.ogg; cat a.ogg b.ogg"
  })
  void readsBothOfTwoJoinedFiles(String recipe) throws Exception {
    assertThat(
            Decoder.decode(make("sox -n -r 44100 -b 16 in.wav" + TONE + "; " + recipe + " >sound"))
                .frames())
        .isBetween(47_500, 56_000);
  }
}
