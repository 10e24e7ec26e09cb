package belfry.bellctl.setup;

import static belfry.bellctl.setup.SetupHome.WAYLAND;
import static belfry.bellctl.setup.SetupHome.X;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class GnomeBellTest {
  private static final GnomeKey THEME = new GnomeKey("org.gnome.desktop.sound", "theme-name");
  private static final String OURS = ".local/share/sounds/belfry";
  private static final String INDEX = OURS + "/index.theme";

  @RegisterExtension final SetupHome home = new SetupHome();

  @Test
  void themeIsOneQuestion() {
    assertThat(GnomeBell.needs(WAYLAND))
        .singleElement()
        .satisfies(
            need -> assertThat(need.addition().lines()).last().asString().endsWith("'belfry'"));
  }

  @Test
  void themeInheritsFromTheUsersOwn() throws Exception {
    choose("__custom");
    home.setup("--yes gnome");
    assertThat(THEME.get()).isEqualTo("'belfry'");
    assertThat(home.read(INDEX)).contains("\nInherits=__custom\n");
    assertThat(GnomeBell.needs(WAYLAND)).isEmpty();
  }

  @Test
  void themeThatIsNotInstalledIsNotInherited() throws Exception {
    THEME.set("'gone'");
    home.setup("--yes gnome");
    assertThat(home.read(INDEX)).doesNotContain("Inherits");
  }

  @Test
  void nameThatAnIndexCannotHoldIsLeftAlone() throws Exception {
    choose("my sounds");
    assertThat(home.setup("--yes gnome")).contains("no theme can inherit");
    assertThat(THEME.get()).isEqualTo("'my sounds'");
  }

  @Test
  void undoLeavesNothing() throws Exception {
    home.setup("--yes gnome");
    home.setup("--undo");
    assertThat(home.resolve(".local/share/sounds")).doesNotExist();
    assertThat(THEME.get()).isEqualTo("'freedesktop'");
  }

  @Test
  void laterChoiceIsInheritedByTheNextSetup() throws Exception {
    home.setup("--yes gnome");
    choose("later");
    assertThat(GnomeBell.hasOurTheme()).isFalse();
    home.setup("--yes gnome");
    assertThat(home.read(INDEX)).contains("\nInherits=later\n");
  }

  @Test
  void undoOfTwoSetupsBringsBackTheLaterChoice() throws Exception {
    home.setup("--yes gnome");
    choose("later");
    home.setup("--yes gnome");
    home.setup("--undo");
    assertThat(THEME.get()).isEqualTo("'later'");
    assertThat(home.resolve(OURS)).doesNotExist();
  }

  @Test
  void themeThatWasDeletedIsMadeAgainWithoutInheritingItself() throws Exception {
    THEME.set("'belfry'");
    home.setup("--yes gnome");
    assertThat(home.read(INDEX)).doesNotContain("Inherits");
  }

  @Test
  void linkFollowsANewRuntimeDirectory() throws IOException {
    home.setup("--yes gnome");
    home.set("XDG_RUNTIME_DIR", home.resolve("bin").toString());
    home.setup("--yes gnome");
    assertThat(Files.readSymbolicLink(home.resolve(OURS + "/bell-window-system.wav")))
        .isEqualTo(home.resolve("bin/belfry/silent-bell.wav"));
  }

  @Test
  void usersFileInTheLinksPlaceStays() throws IOException {
    home.write(OURS + "/bell-window-system.wav", "theirs");
    home.setup("--yes gnome");
    assertThat(home.read(OURS + "/bell-window-system.wav")).isEqualTo("theirs");
    assertThat(THEME.get()).isEqualTo("'freedesktop'");
  }

  @Test
  void bellThatIsOffIsTurnedOnOnlyOnWayland() throws LeftAlone {
    home.setup("--yes gnome");
    new GnomeKey("org.gnome.desktop.wm.preferences", "audible-bell").set("false");
    assertThat(GnomeBell.needs(X)).isEmpty();
    assertThat(GnomeBell.needs(WAYLAND).get(0).addition()).isInstanceOf(ChangedKey.class);
  }

  @Test
  void eventSoundsAreTheUsersToTurnOn() throws LeftAlone {
    home.setup("--yes gnome");
    GnomeBell.EVENT_SOUNDS.set("false");
    assertThat(GnomeBell.needs(WAYLAND).get(0).addition()).isInstanceOf(Advice.class);
  }

  private void choose(String theme) throws LeftAlone {
    home.write(".local/share/sounds/" + theme + "/index.theme", "[Sound Theme]\nDirectories=.\n");
    THEME.set("'" + theme + "'");
  }
}
