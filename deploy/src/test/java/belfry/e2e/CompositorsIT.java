package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.Monitor;
import belfry.rig.SoundServer;
import belfry.rig.TmuxServer;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Compositors that tell nothing of their windows: GNOME, and Weston, which tells nothing at all.
 */
@Tag("slow")
class CompositorsIT extends OnWayland {
  private static final String GNOME = "org.gnome.desktop.wm.preferences";

  @Alone
  @Test
  void noCureOnGnomeSilencesANativeTerminal() {
    SoundServer.PULSEAUDIO.start(rig);
    rig.tone("../.local/share/sounds/freedesktop/stereo/bell-window-system.wav", 600, 300);
    rig.write(
        ".local/share/sounds/freedesktop/index.theme",
        "[Sound Theme]\nDirectories=stereo\n[stereo]\nOutputProfile=stereo\n");
    // Setup asks first for the extension, which no cure could load without a new login.
    rig.run(
        "XDG_DATA_DIRS=/usr/share",
        "GSETTINGS_BACKEND=keyfile",
        "sh",
        "-c",
        "{ echo c; echo y; yes n; } | bellctl setup gnome");
    Child shell = startGnome();
    Monitor speaker = Monitor.lossless(rig);
    rig.environment.put(
        "DISPLAY", shell.output().replaceFirst("(?s).*public X11 display (:\\d+).*", "$1"));
    rig.environment.put(
        "XAUTHORITY", rig.run("sh", "-c", "ls ~/run/.mutter-Xwaylandauth*").strip());
    rig.run("xdpyinfo");
    rig.xbelld().await("listening to display");
    rig.write(".config/lxterminal/lxterminal.conf", "[general]\naudiblebell=true\n");
    rig.start("lxterminal", "-e", ringer("build"));
    poke("build");
    speaker.next().assertPitch(600);
    assertThat(cure()).contains("lxterminal is running").doesNotContain("audible-bell");
    poke("build");
    speaker.next().assertPitch(600);

    rig.run("gsettings", "set", GNOME, "audible-bell", "false");
    assertThat(cure()).contains("gnome-shell's own bell is off");
    poke("build");
    speaker.next().assertPitch(600);
  }

  @Test
  void gnomeTellsWhenTheUserIsAway() {
    startGnome();
    rig.write(".config/belfry/rules.cf", "Bell(away=1h) volume 5\nBell(away=1s) volume 10");
    rig.xbelld("-output", "null", "-unfocused");
    Await.until("the shorter time", () -> ringAndSeeWhoDecided().endsWith("rules.cf:2"));
    assertThat(rig.run("bellctl", "status"))
        .contains("-unfocused cannot work")
        .doesNotContain("away=");
  }

  @Alone
  @Test
  void withNoHelpFromTheCompositorTheTtyTellsOfTyping() {
    startWeston();
    rig.write(".config/belfry/rules.cf", "Bell(away=1s) volume 10");
    rig.xbelld("-output", "null", "+typing");
    assertThat(rig.run("bellctl", "status"))
        .contains("rules.cf:1: away= cannot work")
        .doesNotContainPattern("problem .*typing");
    rig.start("foot", ringer("build"));
    poke("build");
    assertThat(fields(entry(1), "command", "fate")).containsExactly("build", "played");

    rig.start("foot", "bash");
    awaitPrompt();
    rig.run("xdotool", "mousemove", "320", "240");
    Await.until(
        "a key that is known to be one",
        () -> {
          rig.run("xdotool", "key", "BackSpace");
          return history().stream()
              .anyMatch(bell -> fields(bell, "decided_by").contains("+typing"));
        });
  }

  @Alone
  @Test
  void withNoHelpFromTheCompositorAKeyOfAMomentAgoSilencesNothing() {
    startWeston();
    rig.xbelld("-output", "null", "+typing");
    // It reads only once, since the key below may be pressed twice.
    String asks = "touch ~/prompt; read -r _; touch ~/read; sleep 1; printf '\\a'; sleep 600";
    rig.start("foot", script("asks", asks));
    awaitPrompt();
    rig.run("xdotool", "mousemove", "320", "240");
    pressReturnUntilItMakes("read");
    assertThat(fields(entry(1), "command", "fate")).containsExactly("asks", "played");
  }

  @Alone
  @Test
  void withNoHelpFromTheCompositorTmuxTellsOfTheFocus() {
    startWeston();
    rig.write(".tmux.conf", "set -g focus-events on\n");
    rig.xbelld("-output", "null", "-unfocused");
    TmuxServer tmux = new TmuxServer(rig);
    tmux.run("new-session", "-d", "-s", "work", ringer("build"));
    tmux.attach("work", "foot");
    rig.run("xdotool", "mousemove", "320", "240");
    Await.until(
        "tmux to see a key",
        () -> {
          rig.run("xdotool", "key", "x");
          return tmux.run("list-clients", "-F", "#{!=:#{client_activity},#{client_created}}")
              .equals("1");
        });
    poke("build");
    assertThat(fields(entry(1), "decided_by")).containsExactly("-unfocused");
    rig.start("foot", "sleep", "600");
    Await.until(
        "the focus to go",
        () -> !tmux.run("list-clients", "-F", "#{client_flags}").contains("focused"));
    poke("build");
    assertThat(fields(entry(2), "fate")).containsExactly("played");
  }

  @Test
  void sessionBusThatNeverAnswersHoldsUpNoBell() {
    startWeston();
    rig.start("socat", "-d", "-d", "UNIX-LISTEN:hung,fork", "EXEC:sleep 600").await("listening");
    rig.environment.put("DBUS_SESSION_BUS_ADDRESS", "unix:path=" + rig.home.resolve("hung"));
    rig.write(".config/belfry/rules.cf", "Bell(away=1s) volume 10");
    rig.xbelld("-output", "null");
    assertThat(rig.run("bellctl", "ring")).startsWith("played");
  }

  private Child startGnome() {
    // On a machine where no X server has run, mutter would make this with a mode that it then
    // refuses.
    rig.run("mkdir", "-p", "-m", "1777", "/tmp/.X11-unix");
    rig.environment.put("XDG_DATA_DIRS", "/usr/share");
    rig.environment.put("GSETTINGS_BACKEND", "keyfile");
    rig.sessionBus();
    Child shell =
        rig.start(
                "DBUS_SYSTEM_BUS_ADDRESS=" + rig.bus(List.of(), "system"),
                "gnome-shell",
                "--wayland",
                "--headless",
                "--virtual-monitor",
                "640x480",
                "--sm-disable")
            .await("GNOME Shell started");
    rig.environment.put("WAYLAND_DISPLAY", "wayland-0");
    return shell;
  }

  /** In a window of Xvfb, which gives it a keyboard. */
  private void startWeston() {
    hookTerminals();
    rig.xvfb();
    Child weston =
        rig.start(
                "weston",
                "--backend=x11-backend.so",
                "--use-pixman",
                "--shell=kiosk-shell.so",
                "--socket=weston")
            .await("window id ");
    rig.run(
        "xdotool",
        "windowfocus",
        "--sync",
        weston.output().replaceFirst("(?s).*window id (\\d+).*", "$1"));
    Await.until("Weston", () -> Files.exists(rig.home.resolve("run/weston")));
    rig.environment.put("WAYLAND_DISPLAY", "weston");
  }
}
