package belfry.soundd.sounds;

import static org.assertj.core.api.Assertions.assertThat;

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

class LibraryTest {
  @TempDir Path root;

  @Test
  void choicesComeInTheDocumentedOrder() throws IOException {
    files(
        "bells/default.wav",
        "bells/terminalbell.OGG",
        "bells/xterm.aiff",
        "bells/XTerm.au",
        "bells/Tower/xterm.wav",
        "bells/ruled.flac",
        "bells/XTerm.au~",
        "bells/.XTerm.swp",
        "themes/bell.oga");
    BellEvent bell =
        BellEvent.newBuilder()
            .setSound("a/ruled")
            .setClientClass("XTerm")
            .setName("TerminalBell")
            .setClientHost("tower.lan")
            .setSynthesis(Synthesis.SYNTHESIS_SIGNATURE)
            .build();
    assertThat(library("freedesktop").choices(bell, false).stream().map(Sound::label).distinct())
        .containsExactly(
            "ruled.flac",
            "xterm.wav",
            "XTerm.au",
            "xterm.aiff",
            "terminalbell.OGG",
            "signature of xterm",
            "default.wav",
            "bell.oga",
            "built-in");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "done|make.done.wav;done.wav;make.wav;signature of make, done;built-in done",
        "failed|make.failed;signature of make, failed;built-in failed",
        "attention|signature of make, attention;built-in attention"
      })
  void commandsOwnFileIsForSuccessAlone(String kind, String order) throws IOException {
    files(
        "bells/make.wav",
        "bells/make.done.wav",
        "bells/make.failed",
        "bells/done.wav",
        "bells/XTerm.wav",
        "bells/default.wav");
    BellEvent bell =
        BellEvent.newBuilder()
            .setCommand("make")
            .setClientClass("XTerm")
            .setKind(kind)
            .setSynthesis(Synthesis.SYNTHESIS_SIGNATURE)
            .build();
    assertThat(library("freedesktop").choices(bell, false).stream().map(Sound::label))
        .containsExactly(order.split(";", -1));
  }

  @ParameterizedTest
  @CsvSource({"bell,themes/bell.oga", "done,bells/done.wav", "failed,built-in failed"})
  void builtInSoundAnswersToANameThatNoFileHas(String sound, String expected) throws IOException {
    files("themes/bell.oga", "bells/done.wav", "bells/default.wav");
    assertThat(first("freedesktop", BellEvent.newBuilder().setSound(sound))).endsWith(expected);
  }

  @Test
  void signatureIsTheSameInEveryProject() {
    BellEvent.Builder make =
        BellEvent.newBuilder().setCommand("make").setSynthesis(Synthesis.SYNTHESIS_SIGNATURE);
    assertThat(first("freedesktop", make.clone().setDir("src").setProject("web")))
        .isEqualTo(first("freedesktop", make));
  }

  @Test
  void classWithDotsFindsItsFile() throws IOException {
    files("bells/org.gnome.Terminal.wav", "bells/org.gnome.wav");
    assertThat(first("freedesktop", BellEvent.newBuilder().setClientClass("org.gnome.Terminal")))
        .endsWith("org.gnome.Terminal.wav");
  }

  @ParameterizedTest
  @CsvSource({
    "TerminalBell,child/stereo/de/bell-terminal.wav",
    "Warning,parent/sub/dialog-warning.ogg",
    "MajorError,disabled",
    "NewMail,child/stereo/message.oga",
    "Info,freedesktop/stereo/dialog-information.oga",
    "Unknown,parent/sub/bell.wav"
  })
  void themeIsSearchedInTheSpecifiedOrder(String bellName, String expected) throws IOException {
    files(
        "themes/child/stereo/de/bell-terminal.wav",
        "themes/child/stereo/bell-terminal.oga",
        "themes/child/stereo/dialog-error.disabled",
        "themes/child/stereo/dialog-error.oga",
        "themes/child/stereo/message.oga",
        "themes/child/5.1/dialog-warning.oga",
        "themes/parent/sub/message-new-email.oga",
        "themes/parent/sub/dialog-warning.ogg",
        "themes/parent/sub/dialog-warning.wav",
        "themes/parent/sub/bell.wav",
        "themes/freedesktop/stereo/dialog-information.oga",
        "themes/freedesktop/index.theme");
    Files.writeString(
        root.resolve("themes/child/index.theme"),
        "\ufeff[Sound Theme]\r\nInherits = parent\r\nDirectories=5.1,stereo\r\n\r\n[5.1]\r\nOutputProfile=5.1\r\n");
    Files.writeString(
        root.resolve("themes/parent/index.theme"),
        "[Sound Theme]\nInherits=child\nDirectories=sub\n");
    assertThat(first("child", BellEvent.newBuilder().setName(bellName))).endsWith(expected);
  }

  @Test
  void sixHostsGetSixPlacesAroundOurs() {
    HostPanning places = new HostPanning("desk.lan");
    assertThat(Stream.of("DESK", "a", "b", "c", "d", "e", "f", "a.lan").map(places::of).distinct())
        .hasSize(7)
        .startsWith(0f);
  }

  @ParameterizedTest
  @CsvSource({
    "FeatureOn,210",
    "FeatureChange,160",
    "SlowKeysWarning,270",
    "SlowKeyPress,15",
    "BounceKeyReject,50"
  })
  void accessXPatternHasAllItsTones(String name, int millis) throws IOException {
    assertThat(
            Tones.accessX(BellEvent.newBuilder().setName("AX_" + name).build())
                .load(new Shaping(true, true))
                .frames())
        .isEqualTo(48 * millis);
  }

  private String first(String theme, BellEvent.Builder bell) {
    return library(theme).choices(bell.build(), false).get(0).origin();
  }

  @ParameterizedTest
  @CsvSource({"default,0", "missing,1"})
  void themeThatIsNotInstalledIsAFaultUnlessItIsXfcesDefault(String theme, int faults) {
    assertThat(library(theme).themeFindings()).hasSize(faults);
  }

  private Library library(String theme) {
    return new Library(
        root.resolve("bells"),
        new Theme(theme, List.of(root.resolve("themes")), "de_DE.UTF-8"),
        Synthesis.SYNTHESIS_UNSPECIFIED);
  }

  private void files(String... names) throws IOException {
    for (String name : names) {
      Files.createDirectories(root.resolve(name).getParent());
      Files.createFile(root.resolve(name));
    }
  }

  @Test
  void backupNeverBeatsASound() throws IOException {
    files("bells/XTerm.bak", "bells/xterm.wav");
    assertThat(first("freedesktop", BellEvent.newBuilder().setClientClass("XTerm")))
        .endsWith("xterm.wav");
  }

  @Test
  void quotedParentIsFound() throws IOException {
    files("themes/child/index.theme", "themes/parent/index.theme", "themes/parent/stereo/bell.wav");
    Files.writeString(
        root.resolve("themes/child/index.theme"), "[Sound Theme]\nInherits=\"parent,gone\"\n");

    assertThat(first("child", BellEvent.newBuilder())).endsWith("parent/stereo/bell.wav");
  }

  @Test
  void missingParentIsReported() throws IOException {
    files("themes/child/index.theme", "themes/parent/index.theme");
    Files.writeString(
        root.resolve("themes/child/index.theme"), "[Sound Theme]\nInherits=\"parent,gone\"\n");

    assertThat(library("child").themeFindings()).singleElement().asString().contains("gone");
  }
}
