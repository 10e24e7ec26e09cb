package belfry.bellctl.setup;

import static belfry.bellctl.setup.SetupHome.WAYLAND;
import static belfry.bellctl.setup.SetupHome.X;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TerminalSettingsTest {
  @RegisterExtension final SetupHome home = new SetupHome();

  private static final String FOOT = ".config/foot/foot.ini";

  @Test
  void kittyRingsThroughAShellThatHidesErrors() {
    assertThat(home.need("kitty").addition().lines())
        .containsExactly(
            "enable_audio_bell no",
            "command_on_bell sh -c \"exec belfry-ring --class kitty 2>/dev/null\"");
  }

  @Test
  void kittysCommandOfNoneIsNoConflict() {
    home.write(".config/kitty/kitty.conf", "command_on_bell  none\n");

    assertThat(home.need("kitty").addition()).isInstanceOf(AddedLines.class);
  }

  @Test
  void kittysDirectoryMayBeMoved() {
    home.set("KITTY_CONFIG_DIRECTORY", home.resolve("cat").toString());

    assertThat(home.need("kitty").file()).isEqualTo(home.resolve("cat/kitty.conf"));
  }

  @ParameterizedTest
  @CsvSource({
    "0.12.3, unrelated, .config/alacritty/alacritty.yml, YAML",
    "0.13.0, unrelated, .config/alacritty/alacritty.toml, TOML",
    "unknown, unrelated, .config/alacritty/alacritty.toml, TOML",
    "0.13.0, .alacritty.yml, .alacritty.yml, YAML",
    "0.12.3, .config/alacritty.toml, .config/alacritty.toml, TOML"
  })
  void alacrittysFormatFollowsItsFileOrElseItsVersion(
      String version, String existing, String file, Syntax syntax) throws IOException {
    home.install("alacritty", "echo alacritty " + version);
    home.write(existing, "");
    Need need = home.need("alacritty");

    assertThat(need.file()).isEqualTo(home.resolve(file));
    assertThat(((AddedLines) need.addition()).syntax()).isEqualTo(syntax);
  }

  @Test
  void footGetsABellCommand() throws IOException {
    home.install("foot", "echo foot version: 1.9.2");
    home.write(FOOT, "[url]\ncommand=open\n");

    assertThat(home.need("foot").addition().lines())
        .containsExactly("[bell]", "command=belfry-ring --class foot", "command-focused=yes");
  }

  @Test
  void newFootIsKeptFromRingingTheCompositor() throws IOException {
    home.install("foot", "echo foot version: 1.21.0");
    home.write(FOOT, "[bell]\ncommand=belfry-ring\n");
    Need need = home.need("foot");

    assertThat(need.addition().lines()).containsExactly("[bell]", "system=no");
    assertThat(need.purpose()).isEqualTo("keep the compositor from ringing as well");
  }

  @ParameterizedTest
  @CsvSource({"foot, foot/foot.ini, [bell]", "lxterminal, lxterminal/lxterminal.conf, [general]"})
  void newFileKeepsTheSystemsSettingsThatItHides(String program, String file, String header)
      throws IOException {
    home.write("xdg/" + file, "# ours\nfont=serif\n");
    home.setup("--yes " + program);

    assertThat(home.read(".config/" + file))
        .containsSubsequence("font=serif", header)
        .doesNotContain("# ours");
  }

  @Test
  void existingFileGetsNoneOfTheSystemsSettings() {
    home.write("xdg/lxterminal/lxterminal.conf", "font=serif\n");
    home.write(".config/lxterminal/lxterminal.conf", "");

    assertThat(home.need("lxterminal").addition().lines())
        .containsExactly("[general]", "audiblebell=true");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ghostty", "lxterminal"})
  void terminalThatOnlyRingsXNeedsNothingOnWayland(String program) {
    assertThat(home.needs(program, X)).hasSize(1);
    assertThat(home.needs(program, WAYLAND)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"audio, 0", "'title,system', 0", "no-system, 1"})
  void ghosttyNeedsABellThatSounds(String features, int needs) {
    home.write(".config/ghostty/config.ghostty", "bell-features = " + features);

    assertThat(home.needs("ghostty", X)).hasSize(needs);
  }

  @Test
  void weztermNeedsNothingOnX() {
    assertThat(home.needs("wezterm", X)).isEmpty();
  }

  @Test
  void weztermThatShunsWaylandNeedsNothing() {
    home.write(".wezterm.lua", "return { enable_wayland = false }");

    assertThat(home.needs("wezterm", WAYLAND)).isEmpty();
  }

  @Test
  void weztermWithNoFileGetsAWholeOne() {
    Addition addition = home.needs("wezterm", WAYLAND).get(0).addition();

    assertThat(addition).isInstanceOf(AddedFile.class);
    assertThat(addition.lines().get(0)).contains("{'belfry-ring', '--class', 'wezterm'}");
    assertThat(addition.lines()).endsWith("return {}");
  }

  @Test
  void weztermsOwnProgramOnlyGetsAdvice() {
    home.write(".config/wezterm/wezterm.lua", "return {}");

    assertThat(home.needs("wezterm", WAYLAND).get(0).addition()).isInstanceOf(Advice.class);
  }
}
