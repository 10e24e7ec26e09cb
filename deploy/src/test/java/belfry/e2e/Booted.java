package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.BootedLan;
import belfry.rig.BootedLan.Debian;
import belfry.rig.BootedLan.Image;
import belfry.rig.BootedMachine;
import belfry.rig.Rig;
import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;

/**
 * Tests on Debian systems that are installed once, by the network guide, and cloned for each test.
 */
@Tag("booted")
abstract class Booted extends EndToEnd {
  static final String GUIDE = "network.md";

  /** An X server and the agent, as a desktop's autostart runs it. They outlast the script. */
  static final String DESKTOP =
      """
      setsid Xvfb -displayfd 3 -noreset 3>display &>/dev/null </dev/null &
      timeout 30 sh -c 'until [ -s display ]; do sleep 0.1; done'
      export DISPLAY=:$(cat display)
      setsid $(sed -n 's/^Exec=//p' /etc/xdg/autostart/belfry.desktop) &>agent.log </dev/null &
      timeout 30 sh -c 'until bellctl status; do sleep 0.1; done' &>/dev/null || { cat agent.log; false; }
      """;

  static final String ON_DESKTOP = "export DISPLAY=:$(cat display)\n";

  private static final Map<List<Object>, Image> IMAGES = new HashMap<>();

  /** It ends with the JVM, so that the images serve every class. */
  private static BootedLan lan;

  BootedMachine boot(Image image, String name, int number) {
    if (lan == null) {
      lan = new BootedLan();
      Runtime.getRuntime().addShutdownHook(new Thread(lan::close));
    }
    return lan.boot(rig, image, name, number);
  }

  /** After the first block of the guide's step 1, and with no sound card. */
  Image speakerImage(Debian debian) {
    return image(debian, Guide.after(GUIDE, "**1. The speaker.**"));
  }

  /** With the agent installed as in step 2, and not paired. */
  Image clientImage(Debian debian) {
    return image(
        debian, Guide.after(GUIDE, "**2. Each machine.**").lines().findFirst().orElseThrow());
  }

  /** A speaker with a card, whose default sound is a tone of 900 Hz. */
  BootedMachine speaker(Debian debian) {
    BootedMachine speaker = boot(speakerImage(debian), "speaker", 1);
    equip(speaker);
    return speaker;
  }

  void equip(BootedMachine speaker) {
    speaker.plugInACard();
    speaker.give(rig.tone("../tone.wav", 900, 100));
    speaker.await("sudo bellctl doctor");
    speaker.run("sudo bellctl assign default tone.wav");
    speaker.nextSound(95).assertPitch(900);
  }

  static Path token(BootedMachine speaker) {
    speaker.run("rm -f fleet.token\n" + Guide.after(GUIDE, "It runs as the user"));
    return speaker.take("fleet.token");
  }

  /** A machine that is paired by the guide's step 2. */
  BootedMachine paired(Debian debian, Path token, String name) {
    BootedMachine machine = boot(clientImage(debian), name, 2);
    machine.give(token);
    machine.run(Guide.after(GUIDE, "**2. Each machine.**"));
    return machine;
  }

  static void assertDesktopRings(BootedMachine desktop, BootedMachine speaker) {
    desktop.await(ON_DESKTOP + "bellctl doctor");
    desktop.run(ON_DESKTOP + "xkbbell");
    speaker.nextSound(95).assertPitch(900);
  }

  /** The cure that the doctor gives for its one fault, which must be on that link. */
  static String cureOf(BootedMachine machine, String doctor, String link) {
    List<JsonObject> faults = faultsOf(machine.start(doctor + " --json"));
    assertThat(faults)
        .extracting(row -> row.get("link").getAsString())
        .as("%s", faults)
        .containsExactly(link);
    return faults.get(0).get("remedy").getAsString();
  }

  /** The packages that a build left beside its dist directory. */
  static Path[] packagesOf(Path dist) {
    try (Stream<Path> files = Rig.unchecked(() -> Files.list(dist.getParent()))) {
      return files.filter(file -> file.toString().endsWith(".deb")).toArray(Path[]::new);
    }
  }

  private Image image(Debian debian, String script) {
    return IMAGES.computeIfAbsent(
        List.of(debian, script),
        key -> {
          BootedMachine machine = boot(debian.fresh(), "image", 99);
          machine.give(packagesOf(Rig.DIST));
          machine.run(script);
          return machine.shutDown();
        });
  }
}
