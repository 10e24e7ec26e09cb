package belfry.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import belfry.agent.config.AgentOptions;
import belfry.agent.config.CommandProfile;
import belfry.agent.decide.Policy;
import belfry.agent.source.x11.DisplaySettings;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** No display here is ever opened, since "nonsense" is not the name of one. */
class StartupTest {
  @RegisterExtension final PrivateHome home = new PrivateHome();

  @Test
  void noDisplayFlagBeatsTheEnvironment() {
    home.set("DISPLAY", "nonsense");
    assertThat(read("-nodisplay").seatName()).isEqualTo("nodisplay");
  }

  @Test
  void displayFlagBeatsNoDisplayInAFile() {
    home.write(".config/belfry/xbelld.conf", "nodisplay\n");
    assertThat(read("-wait -display nonsense").displayName()).isEqualTo("nonsense");
  }

  @Test
  void absentDisplayIsAFailure() {
    assertThatThrownBy(() -> read("-display nonsense"))
        .hasMessageContaining("cannot open display \"nonsense\"");
  }

  @Test
  void waitingNeedsADisplayToWaitFor() {
    assertThatThrownBy(() -> read("-wait")).hasMessageContaining("set DISPLAY or -display");
  }

  @Test
  void waylandSessionNeedsNoXwayland() {
    home.set("WAYLAND_DISPLAY", "wayland-9");
    Startup startup = read("-verbose");
    assertThat(startup.inWaylandSession()).isTrue();
    assertThat(startup.outlivesDisplay(startup.configuration())).isTrue();
  }

  @Test
  void anotherDisplayIsNoPartOfTheWaylandSession() {
    home.set("WAYLAND_DISPLAY", "wayland-9");
    Startup startup = read("-wait -display nonsense");
    assertThat(startup.inWaylandSession()).isFalse();
    assertThat(startup.isXwayland()).isFalse();
  }

  @Test
  void flagStillBeatsAFileThatIsReadAgain() {
    Startup startup = read("-nodisplay -volume 10");
    home.write(".config/belfry/xbelld.conf", "volume = 90\nunfocused\n");
    Policy policy = startup.reread(DisplaySettings.NONE).policy();
    assertThat(policy.volume()).isEqualTo(10);
    assertThat(policy.unfocusedOnly()).isTrue();
  }

  private static Startup read(String flags) {
    return Startup.read(AgentOptions.parse(List.of(flags.split(" "))), CommandProfile.ofXbelld());
  }
}
