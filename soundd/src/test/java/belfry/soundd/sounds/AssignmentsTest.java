package belfry.soundd.sounds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import belfry.soundd.Samples;
import belfry.v1.AssignRequest;
import belfry.v1.BellEvent;
import belfry.v1.CheckSoundRequest;
import belfry.v1.SoundInfo;
import belfry.v1.Synthesis;
import belfry.v1.UnassignRequest;
import belfry.v1.Unassignment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Making, listing and taking back assignments. Each sound is a tone, known by its pitch. */
class AssignmentsTest {
  private static final int THEMES_BELL = 300;

  @TempDir Path root;
  private Path bells;

  @BeforeEach
  void makeDirectoryAndTheme() throws IOException {
    bells = Files.createDirectory(root.resolve("bells"));
    Samples.writeTone(root.resolve("themes/bell.wav"), THEMES_BELL);
  }

  @Test
  void usersOwnFileReturnsAfterAnyNumberOfAssignments() throws IOException {
    own("VIM.au", 500);
    assign("vim", 700);
    assign("vim", "bell", "");
    assign("vim", 900);

    assertThat(unassign("vim", "").getRestoredList()).containsExactly(bells + "/VIM.au");
    assertThat(pitch("vim", "", "")).isEqualTo(500);
  }

  @Test
  void earlierAssignmentDoesNotReturn() throws IOException {
    assign("vim", 700);
    assign("vim", 900);
    unassign("vim", "");
    assertThat(pitch("vim", "", "")).isEqualTo(THEMES_BELL);
  }

  @Test
  void usersOwnFileIsNeverUnassigned() throws IOException {
    own("vim.au", 500);
    assign("vim", 700);
    assign("vim", 900);
    unassign("vim", "");

    assertThatThrownBy(() -> unassign("vim", "")).hasMessageContaining("your own file");
    assertThat(pitch("vim", "", "")).isEqualTo(500);
  }

  @Test
  void assignedFileThatTheUserOverwroteIsTheirOwn() throws IOException {
    assign("vim", 700);
    own("vim.au", 500);
    assign("vim", 900);
    unassign("vim", "");
    assertThat(pitch("vim", "", "")).isEqualTo(500);
  }

  @Test
  void usersOwnFileReturnsAlthoughTheAssignedOneWasDeleted() throws IOException {
    own("vim.au", 500);
    assign("vim", 700);
    Files.delete(bells.resolve("vim.au"));
    unassign("vim", "");
    assertThat(pitch("vim", "", "")).isEqualTo(500);
  }

  @Test
  void copyIsKeptOnlyIfItsOriginalIsGone() throws IOException {
    assign("vim", 700);
    assign("make", 900);
    Files.delete(root.resolve("900.au"));

    assertThat(unassign("vim", "").getBackupsList()).isEmpty();
    assertThat(unassign("make", "").getBackupsList()).containsExactly(bells + "/make.au.~1~");
  }

  @Test
  void usersLinkFollowsTheirFileBack() throws IOException {
    own("vim.au", 500);
    link("chat.au", "vim.au");
    assign("vim", 700);
    unassign("vim", "");
    assertThat(bells.resolve("chat.au").toRealPath()).hasFileName("vim.au");
  }

  @Test
  void oneAgentsAssignmentIsTakenBackAlone() throws IOException {
    assign("vim", 700);
    assign("vim", "bell", "pc1");
    assign("vim", "bell", "pc2");
    unassign("vim", "PC1");

    assertThat(pitch("vim", "", "pc1")).isEqualTo(700);
    assertThat(pitch("vim", "", "pc2")).isEqualTo(THEMES_BELL);
  }

  @ParameterizedTest
  @CsvSource({"make, 700, done, 900", "done, 900, make, 700"})
  void orderOfAssignmentsDoesNotMatter(String first, int hertz, String second, int secondHertz)
      throws IOException {
    assign(first, hertz);
    assign(second, secondHertz);

    assertThat(pitch("make", "done", "")).isEqualTo(700);
    assertThat(pitch("go", "done", "")).isEqualTo(900);
  }

  @Test
  void assigningToDoneLeavesACommandsOwnFile() throws IOException {
    own("make.au", 700);
    assign("done", 900);
    assertThat(pitch("make", "done", "")).isEqualTo(700);
  }

  @Test
  void bellsPhraseIsAssignedAsItsName() throws IOException {
    assign("make failed", 700);
    assertThat(pitch("make", "failed", "")).isEqualTo(700);
    assertThat(unassign("make failed", "").getName()).isEqualTo("make.failed");
  }

  @Test
  void assignmentsAreListedApartFromFiles() throws IOException {
    own("chime.au", 500);
    assign("make.failed", 700);
    assign("vim", "chime", "");
    assign("vim", "bell", "pc1");

    assertThat(listed())
        .containsExactly("make.failed||700.au|file", "vim||chime.au|file", "vim|pc1|bell|theme");
    assertThat(catalog().list().getSoundsList())
        .filteredOn(sound -> sound.getSource().equals("directory"))
        .flatMap(SoundInfo::getUsedByList)
        .containsExactly("chime", "vim");
  }

  @Test
  void checkOfADamagedFileNamesIt() throws IOException {
    Files.writeString(bells.resolve("bad.wav"), "no sound");
    assertThatThrownBy(
            () -> catalog().check(CheckSoundRequest.newBuilder().setSound("bad").build()))
        .hasMessageContaining("cannot play " + bells.resolve("bad.wav"));
  }

  @Test
  void damagedRecordLosesNoBell() throws IOException {
    assign("vim", 700);
    Files.writeString(bells.resolve(".assignments"), "damaged");

    assertThatThrownBy(() -> assign("vim", 900)).hasMessageContaining(".assignments:1");
    assertThat(catalog().list().getSoundsList()).anyMatch(it -> it.getName().startsWith("vim."));
    assertThat(pitch("vim", "", "")).isEqualTo(700);
  }

  @Test
  void unrecordedAssignmentsAreListed() throws IOException {
    makeUnrecordedAssignments();
    assertThat(listed()).containsExactly("make||bell|theme");
    assertThat(pitch("make", "done", "")).isEqualTo(THEMES_BELL);
  }

  @ParameterizedTest
  @CsvSource({"false", "true"})
  void unrecordedAssignmentGivesWayToTheOldestBackup(boolean assignedAgain) throws IOException {
    makeUnrecordedAssignments();
    if (assignedAgain) {
      assign("make", 1100);
    }
    unassign("make", "");

    assertThat(pitch("make", "", "")).isEqualTo(500);
    assertThat(pitch("make", "done", "")).isEqualTo(900);
  }

  @Test
  void agentsAssignmentComesBeforeAnUnrecordedOneForAll() throws IOException {
    makeUnrecordedAssignments();
    assign("make", Samples.writeTone(root.resolve("a.au"), 1100).toString(), "pc1");
    assertThat(pitch("make", "done", "pc1")).isEqualTo(1100);
  }

  /** What the first release left after it assigned a file to make, and then the theme's bell. */
  private void makeUnrecordedAssignments() throws IOException {
    own("done.au", 900);
    Files.setLastModifiedTime(own("make.snd.~1~", 500), FileTime.fromMillis(0));
    own("make.au.~1~", 700);
    link("make.wav", root.resolve("themes/bell.wav").toString());
    link("make.done.wav", "make.wav");
  }

  private List<String> listed() {
    return catalog().list().getAssignmentsList().stream()
        .map(
            one -> String.join("|", one.getName(), one.getAgent(), one.getSound(), one.getSource()))
        .toList();
  }

  private int pitch(String command, String kind, String host) throws IOException {
    BellEvent bell =
        BellEvent.newBuilder().setCommand(command).setKind(kind).setAgentHost(host).build();
    Sound sound = library().choices(bell, false).get(0);
    return (int) Samples.of(sound.load(new Shaping(false, false))).strongestHertz();
  }

  private Path own(String file, int hertz) throws IOException {
    return Samples.writeTone(bells.resolve(file), hertz);
  }

  private void link(String file, String target) throws IOException {
    Files.createSymbolicLink(bells.resolve(file), Path.of(target));
  }

  private void assign(String name, int hertz) throws IOException {
    assign(name, Samples.writeTone(root.resolve(hertz + ".au"), hertz).toString(), "");
  }

  private void assign(String name, String sound, String agent) {
    catalog()
        .assign(AssignRequest.newBuilder().setName(name).setSound(sound).setAgent(agent).build());
  }

  private Unassignment unassign(String name, String agent) {
    return catalog().unassign(UnassignRequest.newBuilder().setName(name).setAgent(agent).build());
  }

  private Catalog catalog() {
    return new Catalog(bells, library(), () -> {});
  }

  private Library library() {
    Theme theme = new Theme("freedesktop", List.of(root.resolve("themes")), "C");
    return new Library(bells, theme, Synthesis.SYNTHESIS_UNSPECIFIED);
  }
}
