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
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;

/**
 * Tests on Debian systems that are installed once, by the network guide, and cloned for each test.
 * A case runs on each Debian if it depends on their Java, PipeWire or packaging tools, and
 * otherwise on {@link #OLDEST}.
 */
@Tag("booted")
abstract class Booted extends EndToEnd {
  static final String GUIDE = "network.md";
  static final Debian OLDEST = Debian.BOOKWORM;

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

  /** It ends with the JVM, so that the images serve every class. */
  private static final BootedLan LAN = new BootedLan();

  /** By Debian and name. The first case that needs one makes it, and any other waits. */
  private static final Map<List<Object>, FutureTask<Image>> IMAGES = new ConcurrentHashMap<>();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(LAN::close));
  }

  BootedMachine boot(Image image, String name, int number) {
    return LAN.boot(rig, image, name, number);
  }

  /** After the first block of the guide's step 1, and with no sound card. */
  Image speakerImage(Debian debian) {
    return image(
        debian,
        "speaker",
        debian::fresh,
        machine -> install(machine, Guide.after(GUIDE, "**1. The speaker.**")));
  }

  /** With the agent installed as in step 2, and not paired. */
  Image clientImage(Debian debian) {
    String command = Guide.after(GUIDE, "**2. Each machine.**").lines().findFirst().orElseThrow();
    return image(debian, "client", debian::fresh, machine -> install(machine, command));
  }

  /** A speaker with a card, whose default sound is a tone of 900 Hz. */
  BootedMachine speaker(Debian debian) {
    return boot(image(debian, "equipped", () -> speakerImage(debian), this::equip), "speaker", 1);
  }

  private void equip(BootedMachine speaker) {
    speaker.plugInACard();
    speaker.give(rig.tone("../tone.wav", 900, 100));
    speaker.await("sudo bellctl doctor");
    speaker.run("sudo bellctl assign default tone.wav");
    speaker.nextSound(95).assertPitch(900);
    speaker.run("sudo systemctl stop belfry-speaker; sudo rm /var/lib/belfry/card.raw");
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
    desktop.await(ON_DESKTOP + "bellctl doctor >report && ! grep 'not yet reached' report");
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

  private static void install(BootedMachine machine, String commands) {
    machine.give(packagesOf(Rig.DIST));
    machine.run(commands);
  }

  private Image image(
      Debian debian, String name, Supplier<Image> base, Consumer<BootedMachine> change) {
    FutureTask<Image> making =
        new FutureTask<>(
            () -> {
              BootedMachine machine = boot(base.get(), "image", 99);
              change.accept(machine);
              return machine.shutDown();
            });
    if (IMAGES.putIfAbsent(List.of(debian, name), making) == null) {
      making.run();
    }
    return Rig.unchecked(IMAGES.get(List.of(debian, name))::get);
  }
}
