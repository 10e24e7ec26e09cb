package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.Text;
import belfry.common.bell.BellWords;
import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.ControlClient;
import belfry.rig.Monitor;
import belfry.rig.Rig;
import belfry.rig.SoundServer;
import belfry.rig.XlibClient;
import belfry.v1.BellEvent;
import belfry.v1.HistoryEntry;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;

/** Gives each test a rig of its own. */
abstract class EndToEnd {
  /** A tone of {@link Rig#tone} at the default volume, for a plain bell. */
  static final double DEFAULT_LEVEL = 0.5 * 0.5 * 0.33;

  /**
   * The launcher compiles early and keeps the heap small, which pays only in a long life. Without
   * that, a short-lived JVM takes about a third less processor time.
   */
  private static final String SHORT_LIFE =
      "-XX:CompileThresholdScaling=20 -XX:CompileCommand=CompileThresholdScaling,belfry.*::*,1.0"
          + " -Xms32m -XX:NewSize=24m";

  final Rig rig = new Rig();

  @RegisterExtension
  final TestExecutionExceptionHandler showLogs =
      (context, failure) -> {
        failure.addSuppressed(new AssertionError(rig.logs()));
        throw failure;
      };

  /** A case that runs {@link Alone} keeps the launcher's own options, since its timing matters. */
  @BeforeEach
  void spareTheProcessor(TestInfo test) {
    if (!test.getTags().contains(Alone.TAG)) {
      rig.environment.putIfAbsent("BELFRY_JAVA_OPTIONS", SHORT_LIFE);
    }
  }

  /**
   * A write through /dev/tty, which the whole machine shares, makes the agent take every tty for
   * busy until the kernel's period of eight seconds ends. It then cannot tell which tab or pane
   * rang.
   */
  @BeforeEach
  void outlastAnEarlierCasesUseOfDevTty(TestInfo test) {
    if (test.getTags().contains(Alone.TAG)) {
      long written = new File("/dev/tty").lastModified();
      Await.until("a new period", () -> System.currentTimeMillis() / 8000 > written / 8000);
    }
  }

  @AfterEach
  void closeRig() {
    rig.close();
  }

  /** Starts Xvfb and PulseAudio, and listens to the speaker. */
  Monitor desktop() {
    rig.xvfb();
    SoundServer.PULSEAUDIO.start(rig);
    return Monitor.of(rig);
  }

  /** Starts Xvfb and an agent that needs no sound server. */
  Child quietAgent(String... flags) {
    if (rig.display() == null) {
      rig.xvfb();
    }
    return rig.xbelld(
        Stream.concat(Stream.of("-output", "null"), Stream.of(flags)).toArray(String[]::new));
  }

  /** An unmodified xterm that prints BEL and stays open. */
  void ringXterm() {
    rig.start("xterm", "-e", "printf '\\a'; exec sleep 600");
  }

  /** The server's own beep is off exactly while the agent can get a bell played. */
  static void awaitLink(XlibClient client, boolean up) {
    Await.until("the link to be " + (up ? "up" : "down"), () -> client.isServerBeepOn() != up);
  }

  static String loopback() {
    return "127.0.0.1:" + Rig.freePort();
  }

  static List<JsonObject> json(String lines) {
    return lines.lines().map(line -> JsonParser.parseString(line).getAsJsonObject()).toList();
  }

  /**
   * Waits until the history has that many bells, and returns the last of them. It has the commonest
   * keys of {@code bellctl history --json}, but is read without starting a JVM.
   */
  JsonObject entry(int count) {
    try (ControlClient control = ControlClient.ofSeat(rig)) {
      Await.until(count + " bells in the history", () -> control.history().size() >= count);
      return asJson(control.history().get(count - 1));
    }
  }

  /** Every bell in the history so far, with the keys of {@link #entry}. */
  List<JsonObject> history() {
    try (ControlClient control = ControlClient.ofSeat(rig)) {
      return control.history().stream().map(EndToEnd::asJson).toList();
    }
  }

  private static JsonObject asJson(HistoryEntry entry) {
    BellEvent bell = entry.getBell();
    JsonObject object = new JsonObject();
    object.addProperty("fate", Text.label(entry.getOutcome().getFate()));
    object.addProperty("sound", entry.getOutcome().getSound());
    object.addProperty("decided_by", entry.getOutcome().getDecidedBy());
    object.addProperty("host", BellWords.host(bell));
    object.addProperty("class", bell.getClientClass());
    object.addProperty("pid", bell.getPid());
    object.addProperty("title", bell.getTitle());
    object.addProperty("name", bell.getName());
    object.addProperty("command", bell.getCommand());
    object.addProperty("kind", bell.getKind());
    object.addProperty("dir", Text.lastPart(bell.getDir()));
    object.addProperty("place", bell.getPlace());
    return object;
  }

  static List<String> fields(JsonObject object, String... names) {
    return Stream.of(names).map(name -> object.get(name).getAsString()).toList();
  }

  /**
   * Runs the remedy of each fault that the doctor finds, and sees that it then finds none. Returns
   * the faults.
   */
  String cure() {
    String faults = runRemedies();
    AtomicReference<String> said = new AtomicReference<>();
    Await.until(
        () -> "a clean bill, not:\n" + said.get(),
        () -> {
          Child doctor = rig.start("bellctl", "doctor");
          said.set(doctor.fullOutput());
          return doctor.status() == 0;
        });
    return faults;
  }

  String runRemedies() {
    List<JsonObject> faults = faultsOf(rig.start("bellctl", "doctor", "--json"));
    faults.forEach(fault -> rig.run("sh", "-c", fault.get("remedy").getAsString()));
    return faults.toString();
  }

  /** The failing rows of {@code bellctl doctor --json}, which must itself fail. */
  static List<JsonObject> faultsOf(Child doctor) {
    return json(doctor.fail(1)).stream()
        .filter(link -> link.has("remedy") && !link.get("remedy").getAsString().isEmpty())
        .toList();
  }

  /** A script of that name in the home directory. */
  String script(String name, String text) {
    Path file = rig.write(name, "#!/bin/sh\n" + text + "\n");
    assertThat(file.toFile().setExecutable(true)).isTrue();
    return file.toString();
  }

  /** A command that rings each time that {@link #poke} names it. */
  String ringer(String name) {
    rig.run("mkfifo", name + ".fifo");
    return script(
        name,
        "exec 3<>"
            + rig.home
            + "/"
            + name
            + ".fifo; while read -r line <&3; do printf '\\a'; done");
  }

  /** A new window may miss the first keys, so its program makes that file once it has read one. */
  void pressReturnUntilItMakes(String file) {
    Await.until(
        "a key that makes " + file,
        () -> {
          rig.run("xdotool", "key", "Return");
          return Files.exists(rig.home.resolve(file));
        });
  }

  void poke(String name) {
    rig.run("sh", "-c", "echo >" + name + ".fifo");
  }
}
