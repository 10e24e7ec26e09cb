package belfry.soundd.sounds;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.soundd.Samples;
import belfry.v1.AssignRequest;
import belfry.v1.BellEvent;
import belfry.v1.Synthesis;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a bell's sound tells about how its command ended, judged by the samples. */
class TellingSoundsTest {
  @TempDir Path root;
  private Theme theme = Theme.installed("none");
  private Synthesis synthesis = Synthesis.SYNTHESIS_UNSPECIFIED;

  @Test
  void signatureTellsTheProgramBeforeTheOutcome() throws IOException {
    synthesis = Synthesis.SYNTHESIS_SIGNATURE;

    Samples go = heard("go", "failed");

    assertThat(heard("go", "attention").part(0, 150).values()).isEqualTo(go.part(0, 150).values());
    assertThat(Math.abs(heard("docker", "failed").part(5, 40).hertz() - go.part(5, 40).hertz()))
        .isGreaterThan(200);
  }

  @ParameterizedTest
  @CsvSource({
    "/usr/share/sounds, SYNTHESIS_UNSPECIFIED, complete.oga",
    ", SYNTHESIS_UNSPECIFIED, built-in done",
    ", SYNTHESIS_SIGNATURE, signature of make"
  })
  void badNewsIsAtLeastAsLoudAsDone(Path themes, Synthesis chosen, String label)
      throws IOException {
    theme = new Theme("freedesktop", Stream.ofNullable(themes).toList(), "C");
    synthesis = chosen;
    Samples done = heard("make", "done");

    assertThat(sound("make", "done").label()).startsWith(label);
    for (String kind : List.of("failed", "attention")) {
      Samples bad = heard("make", kind);
      assertThat(bad.loudest(100)).as(kind).isBetween(done.loudest(100), 3 * done.loudest(100));
      assertThat(bad.loudest(bad.millis())).as(kind).isGreaterThan(done.loudest(done.millis()));
    }
  }

  @Test
  void usersOwnFilesKeepTheirLevels() throws IOException {
    Samples.writeTone(root.resolve("bells/done.au"), 900);
    Samples.writeTone(root.resolve("bells/failed.au"), 500, 0.1, 0, 100);

    heard("make", "done").assertTone(900, 0.5, 100);
    heard("make", "failed").assertTone(500, 0.1, 100);
  }

  @Test
  void commandsAssignedSoundIsHeardOnlyWhenItSucceeds() throws IOException {
    Samples failed = heard("make", "failed");
    Samples attention = heard("make", "attention");
    Path ding = Samples.writeTone(root.resolve("ding.au"), 700);

    assign("make", ding.toString());

    heard("make", "done").assertTone(700, 0.5, 100);
    assertThat(heard("make", "failed").values()).isEqualTo(failed.values());
    assertThat(heard("make", "attention").values()).isEqualTo(attention.values());
  }

  @ParameterizedTest
  @CsvSource({
    "failed, dialog-error, failed",
    "make.attention, message-new-instant, attention",
    "make, complete, done",
    "default, bell, ''"
  })
  void themesOwnSoundIsTheSameOnceAssigned(String name, String sound, String kind)
      throws IOException {
    theme = stockTheme();
    Samples before = heard("make", kind);

    assign(name, sound);

    assertThat(sound("make", kind).label()).isEqualTo(name + ".oga");
    assertThat(heard("make", kind).values()).isEqualTo(before.values());
  }

  @ParameterizedTest
  @CsvSource({
    "bell, dialog-error",
    "complete, bell",
    "phone-incoming-call, dialog-error",
    "complete, camera-shutter",
    "done, dialog-warning"
  })
  void assignedFailureIsLouderThanAssignedSuccess(String done, String failed) throws IOException {
    theme = stockTheme();

    assign("make", done);
    assign("failed", failed);

    assertThat(heard("make", "failed").loudest(100))
        .isGreaterThan(1.2 * heard("make", "done").loudest(100));
  }

  @ParameterizedTest
  @CsvSource({
    "/usr/share/sounds, '', 0.95",
    "/usr/share/sounds, done, 0.71",
    ", '', 1",
    ", done, 0.95"
  })
  void bellIsNearlyAsLoudAsTheUsualDone(Path themes, String kind, double least) throws IOException {
    theme = new Theme("freedesktop", Stream.ofNullable(themes).toList(), "C");

    assign("make", "bell");

    for (String command : List.of("make", "go")) {
      assertThat(heard(command, kind).loudest(100) / heard("go", "done").loudest(100))
          .isBetween(least, 1.41);
    }
  }

  @Test
  void linkThatWasMadeByHandKeepsItsLevel() throws IOException {
    theme = stockTheme();
    Path error = Path.of("/usr/share/sounds/freedesktop/stereo/dialog-error.oga");
    Files.createSymbolicLink(
        Files.createDirectory(root.resolve("bells")).resolve("failed.oga"), error);

    assertThat(heard("make", "failed").values())
        .isEqualTo(Samples.of(new Sound.Recorded(error).load(new Shaping(true, false))).values());
  }

  private static Theme stockTheme() {
    return new Theme("freedesktop", List.of(Path.of("/usr/share/sounds")), "C");
  }

  private void assign(String name, String sound) {
    new Catalog(root.resolve("bells"), library(), () -> {})
        .assign(AssignRequest.newBuilder().setName(name).setSound(sound).build());
  }

  private Samples heard(String command, String kind) throws IOException {
    return Samples.of(sound(command, kind).load(new Shaping(true, false)));
  }

  private Sound sound(String command, String kind) {
    return library()
        .choices(BellEvent.newBuilder().setCommand(command).setKind(kind).build(), true)
        .get(0);
  }

  private Library library() {
    return new Library(root.resolve("bells"), theme, synthesis);
  }
}
