package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Dunst;
import belfry.rig.Monitor;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code -dnd}, with each desktop's switch. */
@Tag("slow")
class DoNotDisturbIT extends EndToEnd {
  /** Plasma is too large to install, and this is all of it that is asked. */
  private static final String KDE =
      """
      from gi.repository import Gio, GLib
      name = 'org.freedesktop.Notifications'
      node = Gio.DBusNodeInfo.new_for_xml(f'<node><interface name="{name}"><property name="Inhibited" type="b" access="read"/></interface></node>')
      bus = Gio.bus_get_sync(Gio.BusType.SESSION)
      bus.register_object('/org/freedesktop/Notifications', node.interfaces[0], None, lambda *_: GLib.Variant('b', True), None)
      Gio.bus_own_name_on_connection(bus, name, 0, lambda *_: print('ready', flush=True), None)
      GLib.MainLoop().run()
      """;

  @Alone
  @Test
  void dunstsPauseHoldsNewsUntilItEnds() {
    Monitor speaker = desktop();
    rig.tone("failed.wav", 300, 100);
    Dunst.start(rig);
    rig.run("dunstctl", "set-paused", "true");
    rig.xbelld("-dnd");
    assertThat(ring("failed", 1)).containsExactly("muted", "-dnd");
    assertThat(cure()).contains("do-not-disturb is on");
    assertThat(rig.run("bellctl", "waiting")).contains("make failed");
    speaker.next().assertPitch(300);
  }

  @Alone
  @ParameterizedTest
  @CsvSource({"ubuntu:GNOME, -dnd, muted", "ubuntu:GNOME, +dnd, played", "i3, -dnd, played"})
  void gnomesSettingCountsOnlyOnGnome(String desktop, String flag, String fate) {
    rig.environment.put("XDG_CURRENT_DESKTOP", desktop);
    rig.environment.put("XDG_DATA_DIRS", "/usr/share");
    rig.environment.put("GSETTINGS_BACKEND", "keyfile");
    quietAgent(flag);
    assertThat(ring("failed", 1)).startsWith("played");
    rig.run("gsettings", "set", "org.gnome.desktop.notifications", "show-banners", "false");
    assertThat(ring("failed", 2)).startsWith(fate);
  }

  @Alone
  @Test
  void kdesInhibitionHoldsABell() {
    rig.sessionBus();
    rig.start("/usr/bin/python3", "-c", KDE).await("ready");
    quietAgent("-dnd");
    assertThat(ring("failed", 1)).containsExactly("muted", "-dnd");
  }

  @Test
  void doctorSaysWhenThereIsNoSwitch() {
    rig.environment.put("XDG_CURRENT_DESKTOP", "i3");
    quietAgent("-dnd");
    assertThat(rig.start("bellctl", "doctor").fail(1)).contains("-dnd finds no do-not-disturb");
  }

  @Test
  void busThatNeverAnswersLetsTheBellRing() {
    rig.start("socat", "-d", "-d", "UNIX-LISTEN:hung,fork", "EXEC:sleep 600").await("listening");
    rig.environment.put("DBUS_SESSION_BUS_ADDRESS", "unix:path=" + rig.home.resolve("hung"));
    quietAgent("-dnd");
    assertThat(ring("failed", 1)).startsWith("played");
  }

  private List<String> ring(String kind, int count) {
    rig.run("belfry-ring", "--command", "make", "--kind", kind);
    return fields(entry(count), "fate", "decided_by");
  }
}
