package belfry.agent.source.x11;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.PrivateHome;
import belfry.common.options.Option;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class XResourcesTest {
  private static final Option<String> SOUND = Option.text("sound", "NAME", "");

  @RegisterExtension final PrivateHome home = new PrivateHome();

  @Test
  void xdefaultsIsReadWhenTheDisplayHasNoResources() {
    home.write(".Xdefaults", "Test.sound: file");
    assertThat(read(DisplaySettings.NONE)).hasValue("file");
  }

  @Test
  void displaysResourcesHideXdefaults() {
    home.write(".Xdefaults", "Test.sound: file");
    assertThat(read(new DisplaySettings("Other.font: fixed", "", ""))).isEmpty();
  }

  @Test
  void screensResourcesBeatTheShared() {
    assertThat(read(new DisplaySettings("Test.sound: shared", "Test.sound: screen", "")))
        .hasValue("screen");
  }

  @Test
  void xrmFlagBeatsTheDisplay() {
    assertThat(read(new DisplaySettings("", "Test.sound: screen", ""), "Test.sound: flag"))
        .hasValue("flag");
  }

  @Test
  void includedFileMayComeFromAWindowsEditor() {
    home.write(".Xdefaults", "#include \"more/bells\"\n");
    home.write("more/bells", "\ufeffTest.sound: included\r\n");
    assertThat(read(DisplaySettings.NONE)).hasValue("included");
  }

  @Test
  void fileMayIncludeItself() {
    home.write(".Xdefaults", "#include \".Xdefaults\"\nTest.sound: file\n");
    assertThat(read(DisplaySettings.NONE)).hasValue("file");
  }

  private static Optional<String> read(DisplaySettings display, String... lines) {
    return XResources.read("test", "Test", List.of(lines), Map.of("sound", SOUND), display)
        .get(SOUND);
  }
}
