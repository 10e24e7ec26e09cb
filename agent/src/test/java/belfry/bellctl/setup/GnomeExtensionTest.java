package belfry.bellctl.setup;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.bellctl.doctor.WindowChecks;
import belfry.common.Programs;
import belfry.v1.AgentStatus;
import belfry.v1.Finding;
import belfry.v1.WindowsUnknown;
import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Runs the real gsettings, with a stand-in for the Shell and for its schema. */
class GnomeExtensionTest {
  private static final String DIRECTORY = ".local/share/gnome-shell/extensions/windows@belfry/";
  private static final GnomeKey ENABLED = new GnomeKey("org.gnome.shell", "enabled-extensions");
  private static final GnomeKey DISABLED = new GnomeKey("org.gnome.shell", "disabled-extensions");

  @RegisterExtension final SetupHome home = new SetupHome();

  @BeforeEach
  void logInToGnome() throws IOException {
    home.write(
        "share/glib-2.0/schemas/shell.gschema.xml",
        """
        <schemalist><schema id="org.gnome.shell" path="/org/gnome/shell/">
          <key name="enabled-extensions" type="as"><default>['theirs']</default></key>
          <key name="disabled-extensions" type="as"><default>[]</default></key>
          <key name="disable-user-extensions" type="b"><default>false</default></key>
        </schema></schemalist>
        """);
    var unused =
        Programs.output("glib-compile-schemas", home.resolve("share/glib-2.0/schemas") + "");
    home.set("XDG_DATA_DIRS", home.resolve("share").toString());
    home.set("XDG_SESSION_TYPE", "wayland");
    home.set("DBUS_SESSION_BUS_ADDRESS", null);
    home.install("gnome-shell", "echo GNOME Shell 43.9");
  }

  @Test
  void newExtensionNeedsANewLogin() {
    assertThat(home.setup("--yes gnome")).contains("gnome: log out and in again");
    assertThat(ENABLED.items()).containsExactly("'theirs'", "'windows@belfry'");
    assertThat(finding().getRemedy()).startsWith("gnome-session-quit");
  }

  @Test
  void upgradedShellGetsTheOtherKindOfExtension() throws IOException {
    home.setup("--yes gnome");
    assertThat(home.read(DIRECTORY + "extension.js")).doesNotContain("export default");
    home.install("gnome-shell", "echo GNOME Shell 48.7");
    assertThat(finding().getRemedy()).isEqualTo("bellctl setup --yes gnome");
    home.setup("--yes gnome");
    assertThat(home.read(DIRECTORY + "extension.js")).contains("export default");
    assertThat(home.read(DIRECTORY + "metadata.json")).contains("\"48\"");
  }

  @Test
  void undoTakesOutEveryVersion() throws IOException {
    home.setup("--yes gnome");
    home.install("gnome-shell", "echo GNOME Shell 48.7");
    home.setup("--yes gnome");
    home.setup("--undo gnome");
    assertThat(home.resolve(".local/share/gnome-shell")).doesNotExist();
    assertThat(ENABLED.items()).containsExactly("'theirs'");
  }

  @Test
  void disabledExtensionIsEnabledAgain() throws LeftAlone {
    home.setup("--yes gnome");
    DISABLED.set("['windows@belfry', 'other']");
    assertThat(finding().getRemedy()).isEqualTo("bellctl setup --yes gnome");
    home.setup("--yes gnome");
    assertThat(DISABLED.items()).containsExactly("'other'");
  }

  @Test
  void switchForAllExtensionsIsLeftToTheUser() throws LeftAlone {
    GnomeExtension.ALL_OFF.set("true");
    assertThat(home.setup("--yes gnome")).contains("you have turned all extensions off");
    assertThat(finding().getRemedy()).endsWith("disable-user-extensions false");
  }

  @Test
  void oldShellIsALimitWithNoCure() throws IOException {
    home.install("gnome-shell", "echo GNOME Shell 3.38.6");
    assertThat(home.setup("--yes gnome")).contains("needs GNOME Shell 42");
    assertThat(finding().getRemedy()).isEmpty();
  }

  @Test
  void xSessionNeedsNoExtension() {
    home.set("XDG_SESSION_TYPE", "x11");
    assertThat(GnomeExtension.needs(SetupHome.X)).isEmpty();
  }

  private static Finding finding() {
    return WindowChecks.find(
            AgentStatus.newBuilder()
                .setWindowsUnknown(WindowsUnknown.WINDOWS_UNKNOWN_GNOME)
                .build())
        .orElseThrow();
  }
}
