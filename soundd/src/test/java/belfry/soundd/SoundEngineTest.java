package belfry.soundd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import belfry.common.Text;
import belfry.soundd.mix.Clip;
import belfry.v1.BellEvent;
import belfry.v1.Fate;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** How the settings and the files on disk decide what a running daemon plays. */
class SoundEngineTest {
  private static final int HEADER_BYTES = 44;

  /**
   * After a sound come 30 ms for the buffer, a tail of 40 ms, and the recording's pause of 150 ms.
   */
  private static final int REST_MILLIS = 220;

  private static final String THEME = "[Sound Theme]\nDirectories=stereo\n";

  @RegisterExtension final LocalDaemon daemon = new LocalDaemon();

  /** How much of the recording {@link #nextRun} has returned. */
  private int framesHeard;

  @Test
  void themeAnswersToAStandardBellName() throws Exception {
    daemon.write("share/sounds/mine/index.theme", THEME);
    tone("share/sounds/mine/stereo/bell-terminal.wav", 1100);
    daemon.write(".config/belfry/soundd.conf", "theme = mine");
    startRecording();

    daemon.ring(BellEvent.newBuilder().setName("TerminalBell"));

    Samples.of(nextRun()).assertTone(1100, 0.5, 100);
  }

  @Test
  void themeCanTurnAStandardBellOff() throws IOException {
    daemon.write("share/sounds/mine/index.theme", THEME);
    daemon.write("share/sounds/mine/stereo/dialog-warning.disabled", "");
    daemon.start("--theme", "mine");

    assertThat(daemon.ring(BellEvent.newBuilder().setName("Warning")).getFate())
        .isEqualTo(Fate.FATE_SILENT);
  }

  @Test
  void gtksThemeIsUsed() throws IOException {
    daemon.write("share/sounds/mine/index.theme", THEME);
    tone("share/sounds/mine/stereo/bell.wav", 1100);
    daemon.write(
        ".config/gtk-3.0/settings.ini", "[Settings]\r\ngtk-sound-theme-name = \"mine\"\r\n");
    daemon.start();

    assertThat(daemon.ring(BellEvent.newBuilder()).getSound()).isEqualTo("bell.wav");
  }

  @Test
  void droppedFileIsPickedUpEvenWhereTheDirectoryIsNew() throws Exception {
    Files.delete(daemon.sounds());
    daemon.start();
    BellEvent.Builder bell = BellEvent.newBuilder().setClientClass("App").setAgentHost("tower");

    for (String file : List.of("default.wav", "App.wav", "tower/App.au")) {
      tone(".xbells/" + file, 500);
      LocalDaemon.await(file, () -> daemon.ring(bell).getSound().equals(Text.lastPart(file)));
    }
  }

  @Test
  void decomposedNameIsFound() throws IOException {
    tone(".xbells/Cafe\u0301.wav", 500);
    daemon.start();

    assertThat(daemon.ring(BellEvent.newBuilder().setClientClass("Caf\u00e9")).getSound())
        .isEqualTo("Cafe\u0301.wav");
  }

  @Test
  void replacedDirectoryIsFollowed() throws Exception {
    tone(".xbells/default.wav", 500);
    startRecording();
    awaitPitch(500);

    Files.move(daemon.sounds(), daemon.home().resolve("old"));
    tone(".xbells/default.wav", 700);

    awaitPitch(700);
  }

  @Test
  void rewrittenTargetOfANewLinkIsFollowed() throws Exception {
    Path sound = tone(".xbells/default.wav", 700);
    startRecording();
    Files.delete(sound);
    Files.createSymbolicLink(sound, tone("far/target.wav", 900));
    awaitPitch(900);

    tone("far/target.wav", 1100);

    awaitPitch(1100);
  }

  @Test
  void faintClipIsEvenedOut() throws Exception {
    Samples.writeTone(daemon.sounds().resolve("default.au"), 900, 0.03, 500, 200);
    startRecording("--normalize");

    daemon.ring(BellEvent.newBuilder());

    Samples.of(nextRun()).assertTone(900, 0.25 * Math.sqrt(2), 200);
  }

  @Test
  void leadingSilenceIsTrimmed() throws IOException {
    Samples.writeTone(daemon.sounds().resolve("default.au"), 900, 0.03, 500, 200);
    daemon.start();

    daemon.ring(BellEvent.newBuilder());

    assertThat(daemon.status().getCacheBytes()).isCloseTo(2 * 48 * 201, within(100L));
  }

  @Test
  void leadInComesOnlyBeforeABellThatWakesTheOutput() throws Exception {
    tone(".xbells/default.wav", 900);
    startRecording("--lead-in", "1000");

    daemon.ring(BellEvent.newBuilder());
    Clip first = nextRun();
    daemon.ring(BellEvent.newBuilder());
    Clip second = nextRun();

    assertThat(silentMillisBefore(first)).isEqualTo(1000);
    assertThat(silentMillisBefore(second))
        .as("no more than the rest of the pause")
        .isLessThanOrEqualTo(30);
    Samples.of(first).assertTone(900, 0.5, 100);
    Samples.of(second).assertTone(900, 0.5, 100);
  }

  private void startRecording(String... flags) throws IOException {
    daemon.start(
        Stream.concat(Stream.of("--output", "wav:~/heard.wav"), Stream.of(flags))
            .toArray(String[]::new));
  }

  private Path tone(String file, int hertz) throws IOException {
    return Samples.writeTone(daemon.home().resolve(file), hertz);
  }

  private void awaitPitch(int hertz) throws Exception {
    LocalDaemon.await(
        hertz + " Hz",
        () ->
            daemon.ring(BellEvent.newBuilder()).getFate() == Fate.FATE_PLAYED
                && Math.abs(Samples.of(nextRun()).hertz() - hertz) < 10);
  }

  /** What is recorded from here until the output next rests. */
  private Clip nextRun() throws Exception {
    LocalDaemon.await("a sound to end", () -> hasEnded(unheard()));
    Clip run = unheard();
    framesHeard += run.frames();
    return run;
  }

  private Clip unheard() throws IOException {
    ShortBuffer all =
        ByteBuffer.wrap(Files.readAllBytes(daemon.home().resolve("heard.wav")))
            .position(HEADER_BYTES)
            .order(ByteOrder.LITTLE_ENDIAN)
            .asShortBuffer();
    short[] stereo = new short[all.position(2 * framesHeard).remaining()];
    all.get(stereo);
    return new Clip(stereo, 2);
  }

  private static boolean hasEnded(Clip run) {
    int last =
        IntStream.range(0, run.frames()).filter(i -> run.left(i) != 0).max().orElse(run.frames());
    return run.frames() - last >= REST_MILLIS * Clip.FRAMES_PER_MILLI;
  }

  private static int silentMillisBefore(Clip run) {
    return IntStream.range(0, run.frames())
            .filter(i -> Math.abs(run.left(i)) > 1000)
            .findFirst()
            .orElseThrow()
        / Clip.FRAMES_PER_MILLI;
  }
}
