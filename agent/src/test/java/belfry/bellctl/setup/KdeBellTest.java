package belfry.bellctl.setup;

import static belfry.bellctl.setup.SetupHome.X;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KdeBellTest {
  private static final String EVENTS = ".config/konsole.notifyrc";

  @RegisterExtension final SetupHome home = new SetupHome();

  @ParameterizedTest
  @CsvSource({"23.08.5, Execute=", "24.02.0, Sound=belfry-konsole.wav"})
  void konsoleRunsACommandOnlyBeforeVersion24(String version, String line) throws IOException {
    setUpKonsole(version);
    assertThat(home.read(EVENTS)).contains("\n" + line);
    assertThat(home.needs("konsole", X)).isEmpty();
  }

  @Test
  void konsoleThatWasUpgradedIsSetUpAgain() throws IOException {
    setUpKonsole("22.12.3");
    setUpKonsole("25.04.2");
    assertThat(home.read(EVENTS)).endsWith("Action=Popup|Sound\nSound=belfry-konsole.wav\n");
  }

  @Test
  void konsolesOwnEventsAreLeftAlone() throws IOException {
    home.write(EVENTS, "[Event/BellVisible]\nAction=Taskbar\n");
    assertThat(setUpKonsole("25.04.2")).contains("each needs |Sound");
  }

  @Test
  void konsoleCannotRingWhileNotificationSoundsAreOff() throws IOException {
    home.write(".config/kdeglobals", "[Sounds]\nEnable=false\n");
    assertThat(setUpKonsole("25.04.2")).contains("notification sounds are off");
  }

  @ParameterizedTest
  @CsvSource({"Enable=true, ocean", "Theme=oxygen, oxygen", "Theme=../up, ocean"})
  void kwinsLinkGoesInFrontOfTheChosenTheme(String line, String theme) {
    home.write(".config/kdeglobals", "[Sounds]\n" + line + "\n");
    assertThat(KdeBell.kwinNeeds().get(0).file())
        .isEqualTo(home.resolve(".local/share/sounds/" + theme + "/stereo/bell.wav"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"SystemBell=false", "ArtsBell=true"})
  void kwinsBellThatIsNotTheThemesIsLeftAlone(String line) {
    home.write(".config/kaccessrc", "[Bell]\n" + line + "\n");
    assertThat(KdeBell.kwinNeeds().get(0).addition()).isInstanceOf(Advice.class);
  }

  private String setUpKonsole(String version) throws IOException {
    home.install("konsole", "echo konsole " + version);
    return home.setup("--yes konsole");
  }
}
