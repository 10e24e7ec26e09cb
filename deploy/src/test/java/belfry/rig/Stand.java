package belfry.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** One sound server and its monitor, with bell handlers that each have a display to themselves. */
public final class Stand implements AutoCloseable {
  public static final String CLASS = "Bench";

  /** A handler under test: a client on its display, and its processes. */
  public record Handler(String name, String display, XlibClient client, List<Child> processes) {}

  /** When a bell was rung and when its first sample came. */
  public record Timed(long rung, long heard) {
    public long nanos() {
      return heard - rung;
    }
  }

  public final Rig rig = new Rig();
  public final Child server;
  private final Path clip;
  private Monitor monitor;

  public Stand(SoundServer server) {
    this.server = server.start(rig);
    clip = rig.tone(CLASS + ".wav", 1000, 50);
    rig.write(
        ".local/share/sounds/freedesktop/index.theme",
        "[Sound Theme]\nDirectories=stereo\n[stereo]\nOutputProfile=stereo\n");
    rig.tone("../.local/share/sounds/freedesktop/stereo/bench.wav", 1000, 50);
    listen();
  }

  public void listen() {
    monitor = Monitor.fine(rig);
  }

  /** A monitor keeps the sink awake. */
  public void stopListening() {
    monitor.close();
  }

  /**
   * Everything then plays on a sink that nobody records, as a sound card is, and which feeds the
   * recorded one.
   */
  public void addSinkInFront() {
    rig.run(
        "pactl",
        "load-module",
        "module-remap-sink",
        "master=" + SoundServer.SINK,
        "sink_name=front");
    rig.run("pactl", "set-default-sink", "front");
  }

  /** Leaves the home as {@code bellctl setup} does, with no agent running. */
  public void setUpHome() {
    rig.xvfb();
    stopListening();
    rig.run("SHELL=/bin/bash", "bellctl", "setup", "--yes");
    rig.run("bellctl", "stop");
    listen();
  }

  /** The sound server's own bell module. PipeWire's finds its sample in the sound theme. */
  public Handler module() {
    rig.xvfb();
    rig.run("pactl", "upload-sample", clip.toString(), "bench");
    rig.run("pactl", "load-module", "module-x11-bell", "display=" + rig.display(), "sample=bench");
    return handler("the server's module");
  }

  public Handler xkbevd() {
    rig.xvfb();
    Path rules =
        rig.write("xkbevd.cf", "Bell(ImAlive) echo \"alive\\n\"\nBell() \"" + CLASS + ".wav\"\n");
    return handler(
        "xkbevd with paplay",
        rig.start(
                "stdbuf",
                "-o0",
                "/usr/bin/xkbevd",
                "-cfg",
                rules.toString(),
                "-sc",
                "paplay",
                "-sd",
                rig.sounds + "/")
            .await("alive"));
  }

  public Handler embedded(String... flags) {
    rig.xvfb();
    return handler("embedded", ready(List.of("xbelld", "-nofork"), flags));
  }

  public Handler split(String address) {
    rig.xvfb();
    Child daemon = ready(List.of(), "soundd", "--listen", address);
    return handler("split", ready(List.of(), "xbelld", "-nofork", "-server", address), daemon);
  }

  /**
   * Split between two network namespaces. This is the agent's first start, which makes its key and
   * enrols.
   */
  public Handler underTls() {
    Machines machines = new Machines(rig);
    rig.xvfb();
    String address = Machines.WORKSTATION;
    Child daemon = ready(machines.workstation, "soundd", "--listen", address);
    rig.start(machines.workstation, "bellctl", "--server", address, "pair", "--token", "token")
        .succeed();
    Child agent =
        ready(machines.thinClient, "xbelld", "-nofork", "-server", address, "-token", "token");
    return handler("under TLS", agent, daemon);
  }

  /** Null if nothing was heard. Returns once the sound is over. */
  public Timed ring(XlibClient client) {
    return time(() -> client.bell(0));
  }

  public Timed time(Runnable ring) {
    monitor.clear();
    long rung = System.nanoTime();
    ring.run();
    OptionalLong heard = monitor.nextOnset(1000);
    if (heard.isEmpty()) {
      return null;
    }
    monitor.next();
    return new Timed(rung, heard.getAsLong());
  }

  public Monitor monitor() {
    return monitor;
  }

  @Override
  public void close() {
    rig.close();
  }

  /** Learns of readiness as systemd would, so that the program need not be verbose. */
  private Child ready(List<String> command, String... flags) {
    Notifications notifications =
        rig.own(new Notifications(rig.home.resolve("run/notify" + System.nanoTime())));
    Child child =
        rig.start(
            Stream.concat(Stream.of("NOTIFY_SOCKET=" + notifications.path()), command.stream())
                .toList(),
            flags);
    assertThat(notifications.next()).as("word from %s", child).isEqualTo("READY=1");
    return child;
  }

  private Handler handler(String name, Child... processes) {
    return new Handler(name, rig.display(), rig.client(CLASS), List.of(processes));
  }
}
