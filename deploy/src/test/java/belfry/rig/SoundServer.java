package belfry.rig;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A real sound server whose default output is a null sink. */
public enum SoundServer {
  PULSEAUDIO,
  PIPEWIRE;

  public static final String SINK = "speaker";

  /** Returns the process that speaks PulseAudio's protocol. */
  public Child start(Rig rig) {
    Child server = this == PULSEAUDIO ? startPulseAudio(rig) : startPipeWire(rig);
    Await.until(
        () -> "the sound server, which said:\n" + server.output(),
        () -> rig.start("pactl", "get-default-sink").fullOutput().contains(SINK));
    return server;
  }

  private static Child startPulseAudio(Rig rig) {
    return rig.start(
        "DISPLAY=",
        "pulseaudio",
        "-n",
        "--exit-idle-time=-1",
        "--use-pid-file=no",
        "-L",
        "module-null-sink rate=48000 sink_name=" + SINK,
        "-L",
        "module-suspend-on-idle timeout=1",
        "-L",
        "module-native-protocol-unix");
  }

  private static Child startPipeWire(Rig rig) {
    Path runtime = rig.home.resolve("run");
    String bus = "unix:path=" + runtime.resolve("bus");
    if (!Files.exists(runtime.resolve("bus"))) {
      rig.start(
              "XDG_DATA_DIRS=/nonexistent",
              "dbus-daemon",
              "--session",
              "--nofork",
              "--print-address",
              "--address=" + bus)
          .await("unix:");
      // Nor may it find the machine's own sound cards, cameras or headsets.
      for (String monitor :
          List.of(
              "main.lua.d/30-alsa-monitor",
              "main.lua.d/30-v4l2-monitor",
              "main.lua.d/30-libcamera-monitor",
              "bluetooth.lua.d/30-bluez-monitor")) {
        String table = monitor.replaceFirst(".*30-", "").replace('-', '_');
        rig.write(
            ".config/wireplumber/" + monitor + ".lua", table + " = { enable = function() end }\n");
      }
      rig.start("DISPLAY=", "DBUS_SESSION_BUS_ADDRESS=" + bus, "pipewire");
      Await.until("PipeWire's socket", () -> Files.exists(runtime.resolve("pipewire-0")));
      rig.start("DISPLAY=", "DBUS_SESSION_BUS_ADDRESS=" + bus, "wireplumber");
    }
    // pipewire-pulse gives up if a client makes this directory between its look and its mkdir.
    rig.run("mkdir", "-p", "-m", "700", runtime.resolve("pulse").toString());
    Child pulse =
        rig.start("XDG_DATA_DIRS=/usr/share", "DBUS_SESSION_BUS_ADDRESS=" + bus, "pipewire-pulse");
    Await.until(
        () -> "pipewire-pulse, which said:\n" + pulse.output(),
        () ->
            rig.start("pactl", "load-module", "module-null-sink", "rate=48000", "sink_name=" + SINK)
                    .status()
                == 0);
    return pulse;
  }
}
