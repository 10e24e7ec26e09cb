package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The terminals that can be asked about their tabs, on X. {@link DesktopsIT} has them on Wayland.
 */
@Tag("slow")
class TabsIT extends EndToEnd {
  @Alone
  @ParameterizedTest
  @EnumSource
  void eachTabIsSeenAndReached(TabSteps.Terminal terminal) {
    rig.xvfb();
    rig.environment.put("SHELL", "/bin/bash");
    rig.environment.put("XDG_DATA_DIRS", "/usr/share");
    rig.sessionBus();
    rig.start("openbox", "--startup", "echo managing").await("managing");
    quietAgent("-urgent");
    if (terminal == TabSteps.Terminal.GNOME_TERMINAL) {
      // The rig's bus starts no service, so dconf has no writer.
      rig.environment.put("GSETTINGS_BACKEND", "keyfile");
      rig.run(
          "gsettings",
          "set",
          "org.gnome.Terminal.Legacy.Settings",
          "shell-integration-enabled",
          "true");
      rig.start("LANG=C.UTF-8", "/usr/libexec/gnome-terminal-server");
      rig.run("gdbus", "wait", "--session", "org.gnome.Terminal");
    }
    new TabSteps(
            script -> rig.run("bash", "-ec", script),
            key -> rig.run("xdotool", "key", key),
            line -> rig.run("xdotool", "type", line + "\n"))
        .assertEachTabIsSeenAndReached(terminal, this::assertDoctorCanAskToo);
  }

  private void assertDoctorCanAskToo() {
    assertThat(rig.start("bellctl", "doctor").fullOutput())
        .containsPattern("ok +\\S+ can be asked about its tabs");
  }
}
