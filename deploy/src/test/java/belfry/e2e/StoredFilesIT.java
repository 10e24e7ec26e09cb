package belfry.e2e;

import static belfry.e2e.EndToEnd.json;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Child;
import belfry.rig.Machines;
import belfry.rig.Rig;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The files that an earlier Belfry stored still open whole. The README in src/test/stored-files
 * says what they are. To save time, the tests share one speaker and one desk.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class StoredFilesIT {
  private static final Path STORED = Path.of("src/test/stored-files/format-1");
  private static final String SPEAKER = Machines.WORKSTATION;

  private final Rig rig = new Rig();

  /** Taken before any test has rung a bell or paired an agent. */
  private final Map<String, List<JsonObject>> reports = new HashMap<>();

  private Machines machines;
  private Child daemon;

  @BeforeAll
  void openTheFiles() throws IOException {
    machines = new Machines(rig);
    copyHome("speaker", "");
    daemon = rig.soundd(machines.workstation);
    for (String command : List.of("agents", "invitations", "web", "status")) {
      reports.put(command, report(machines.workstation, command));
    }
    reports.put("history", report(machines.workstation, "history --since 1h"));

    Path desk = copyHome("desk", "desk");
    Files.copy(
        STORED.resolve("after-setup/dot-config/belfry/xbelld.conf"),
        desk.resolve(".config/belfry/xbelld.conf"));
    rig.xbelld(machines.thinClientAs("desk"), "-nodisplay");
    reports.put("seat-status", report(machines.thinClientAs("desk"), "status"));
    reports.put("seat-history", report(machines.thinClientAs("desk"), "history --since 1h"));
  }

  @AfterAll
  void closeRig() {
    rig.close();
  }

  /**
   * The agents show their settings and sightings, the history shows the renames, and the page's
   * links show its secrets and its key. Today's rows may have more keys than the release's.
   */
  @ParameterizedTest
  @ValueSource(strings = {"agents", "invitations", "history", "web", "seat-history"})
  void reportHoldsAllThatTheReleasesDid(String name) throws IOException {
    List<JsonObject> released =
        json(Files.readString(STORED.resolve("reports/" + name + ".jsonl")));
    List<JsonObject> ours = reports.get(name);

    assertThat(ours).isNotEmpty().hasSameSizeAs(released);
    for (int i = 0; i < ours.size(); i++) {
      assertThat(ours.get(i).asMap()).containsAllEntriesOf(released.get(i).asMap());
    }
  }

  @Test
  void speakerKeepsItsVolume() {
    assertThat(reports.get("status").get(0).get("volume").getAsInt()).isEqualTo(35);
  }

  @Test
  void deskKeepsItsVolume() {
    assertThat(reports.get("seat-status").get(0).get("volume").getAsInt()).isEqualTo(60);
  }

  @Test
  void switchesThatSetupWroteAreInForce() {
    assertThat(reports.get("seat-status").get(0).get("flags").toString())
        .contains("signatures", "+typing");
  }

  @Test
  void pairedAgentIsStillKnownByItsKey() throws IOException {
    copyHome("kiosk", "kiosk");
    bellctl(machines.thinClientAs("kiosk"), "--server " + SPEAKER + " ring Paired");

    daemon.await("Paired");
    assertThat(daemon.output()).containsPattern("kiosk.*Paired|Paired.*kiosk");
  }

  @Test
  void agentFindsItsSpeakerAtTheLastAddressThatWasStored() throws IOException {
    // The address of the pairing now leads nowhere, as after a move.
    Path pairings = copyHome("kiosk", "moved").resolve(".local/state/belfry/daemons");
    replaceIn(pairings, SPEAKER, "127.0.0.1");
    rig.xbelld(machines.thinClientAs("moved"), "-nodisplay").await("connected to soundd");
    bellctl(machines.thinClientAs("moved"), "ring Moved");

    daemon.await("Moved");
  }

  @Test
  void tokenStillEnrols() throws IOException {
    Path token = copyHome("kiosk", "tokens").resolve("fleet.token");

    assertThat(pairAs("by-token", "--token " + token)).contains("Paired as by-token");
  }

  @Test
  void codeStillPairs() throws IOException {
    String code = Files.readString(STORED.resolve("kiosk/code")).strip();

    assertThat(pairAs("by-code", code)).contains("Paired as by-code");
  }

  @Test
  void undoTakesBackWhatTheReleasesSetupWrote() throws IOException {
    Path home = copyHome("after-setup", "ada");
    replaceIn(
        home.resolve(".local/state/belfry/setup"),
        URLEncoder.encode("/home/ada", UTF_8),
        URLEncoder.encode(home.toString(), UTF_8));
    bellctl(List.of("HOME=" + home, "XDG_RUNTIME_DIR="), "setup --undo");

    assertThat(contents(home)).isEqualTo(contents(copyHome("before-setup", "before")));
    assertThat(home.resolve(".local/state/belfry/setup")).hasContent("belfry setup 1");
  }

  private String pairAs(String name, String invitation) {
    return bellctl(
        machines.thinClientAs(name), "pair " + SPEAKER + " " + invitation + " --name " + name);
  }

  private List<JsonObject> report(List<String> machine, String command) {
    return json(bellctl(machine, command + " --json"));
  }

  private String bellctl(List<String> machine, String command) {
    return rig.start(machine, ("bellctl " + command).split(" ")).succeed();
  }

  /** Gives each file back its leading dot, and the private mode that Belfry's own files have. */
  private Path copyHome(String stored, String name) throws IOException {
    Path from = STORED.resolve(stored);
    Path home = rig.home.resolve(name);
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path copy = home.resolve(from.relativize(file).toString().replace("dot-", "."));
        Files.createDirectories(copy.getParent());
        Files.setPosixFilePermissions(
            Files.copy(file, copy), PosixFilePermissions.fromString("rw-------"));
      }
    }
    return home;
  }

  private static void replaceIn(Path file, String text, String replacement) throws IOException {
    assertThat(file).content().contains(text);
    Files.writeString(file, Files.readString(file).replace(text, replacement));
  }

  /** Every directory, and every file with its bytes, but for Belfry's own state and cache. */
  private static Map<String, String> contents(Path home) throws IOException {
    Map<String, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(home)) {
      for (Path file : files.toList()) {
        String name = home.relativize(file).toString();
        if (!name.startsWith(".local") && !name.startsWith(".cache")) {
          contents.put(name, Files.isDirectory(file) ? "" : Files.readString(file, ISO_8859_1));
        }
      }
    }
    return contents;
  }
}
