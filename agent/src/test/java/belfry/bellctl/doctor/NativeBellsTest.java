package belfry.bellctl.doctor;

import static belfry.bellctl.BellctlRun.bellctl;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.PrivateHome;
import belfry.bellctl.setup.KdeBell.Kwin;
import belfry.common.Programs;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the real gsettings, on a file in a private home. */
class NativeBellsTest {
  private static final DesktopBell SHELL = DesktopBell.of("gnome-shell").orElseThrow();
  private static final NativeBells GNOME =
      new NativeBells(Optional.of(SHELL), Kwin.NOT_RUNNING, true);

  @RegisterExtension final PrivateHome home = new PrivateHome();

  @BeforeEach
  void keepToTheHome() {
    List.of("XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME", "BELFRY_CONFIG")
        .forEach(variable -> home.set(variable, null));
    home.set("GSETTINGS_BACKEND", "keyfile");
  }

  @Test
  void gnomeThatPlaysItsOwnBellIsAFault() {
    assertThat(examine(GNOME, false)).endsWith("      run: bellctl setup --yes gnome");
  }

  @Test
  void gnomeThatIsSetUpIsWell() {
    setUpGnome();
    assertThat(examine(GNOME, false)).singleElement().asString().startsWith("ok");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "org.gnome.desktop.wm.preferences audible-bell",
        "org.gnome.desktop.sound event-sounds"
      })
  void bellThatIsOffIsAFault(String key) {
    setUpGnome();
    var unused = Programs.output(("gsettings set " + key + " false").split(" "));
    assertThat(examine(GNOME, false))
        .hasSize(2)
        .endsWith("      run: gsettings set " + key + " true");
  }

  @Test
  void agentThatDoesNotHoldTheSilenceIsAFault() {
    setUpGnome();
    assertThat(examine(GNOME, true).get(0)).startsWith("FAIL  the agent is not listening");
  }

  @Test
  void missingDriverIsNamedByItsPackage() {
    setUpGnome();
    NativeBells bells = new NativeBells(Optional.of(SHELL), Kwin.NOT_RUNNING, false);
    assertThat(examine(bells, false)).last().asString().contains("apt install libcanberra-pulse");
  }

  @Test
  void kwinThatPlaysItsOwnBellIsAFault() {
    NativeBells bells = new NativeBells(Optional.empty(), Kwin.WITH_BELL, true);
    assertThat(examine(bells, false)).endsWith("      run: bellctl setup --yes kde");
  }

  @Test
  void bellOfADesktopThatWeCannotHearMustStayOn() {
    NativeBells bells = new NativeBells(DesktopBell.of("gala"), Kwin.NOT_RUNNING, true);
    assertThat(examine(bells, false))
        .singleElement()
        .asString()
        .startsWith("LIMIT")
        .contains("leave its audible-bell on");
  }

  @Test
  void gnomeDoublesABellOnXOnlyUntilItIsSetUp() {
    assertThat(SHELL.sounds()).isTrue();
    setUpGnome();
    assertThat(SHELL.sounds()).isFalse();
  }

  private static void setUpGnome() {
    assertThat(bellctl("setup", "--yes", "gnome").status()).isZero();
  }

  private static List<String> examine(NativeBells bells, boolean hasAgent) {
    Transcript said = new Transcript();
    bells.examine(hasAgent, said.diagnosis);
    return said.lines();
  }
}
