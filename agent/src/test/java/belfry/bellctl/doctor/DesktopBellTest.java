package belfry.bellctl.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class DesktopBellTest {
  private final Transcript said = new Transcript();
  private final DesktopBell gnome = DesktopBell.of("gnome-shell").orElseThrow();

  @Test
  void bellThatIsOffOnWaylandIsAFault() {
    gnome.judgeOnWayland(true, said.diagnosis);

    assertThat(said.lines())
        .endsWith("      run: gsettings set org.gnome.desktop.wm.preferences audible-bell true");
  }

  @Test
  void bellThatIsOnOnWaylandMustStayOn() {
    gnome.judgeOnWayland(false, said.diagnosis);

    assertThat(said.lines())
        .singleElement()
        .asString()
        .startsWith("ok")
        .contains("leave its audible-bell on");
  }
}
