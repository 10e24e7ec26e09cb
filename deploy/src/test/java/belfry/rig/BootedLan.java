package belfry.rig;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.posix.Posix;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/**
 * A network namespace of its own, in which Debian systems boot under systemd. Each test's machines
 * share a bridge that no other test's are on. Their disks are overlays in memory, so this machine
 * and the roots stay untouched. It needs root or sudo.
 */
public final class BootedLan implements AutoCloseable {
  /** The systems that deploy/scripts/make-root makes. */
  public enum Debian {
    BOOKWORM,
    TRIXIE;

    public Image fresh() {
      Path root = Rig.ROOTS.resolve(name().toLowerCase(Locale.ROOT));
      assertThat(root.resolve("etc/debian_version")).exists();
      return new Image(root.toString());
    }
  }

  /** A disk that any number of machines may boot from: an overlay's lower directories. */
  public record Image(String layers) {}

  public static final List<String> AS_ROOT =
      Posix.userId() == 0 ? List.of() : List.of("sudo", "-n");

  private final Rig rig = new Rig();
  private final Path disks = rig.write("disks/mount-point", "").getParent();
  private final List<String> hub;
  private final Map<Rig, String> bridges = new ConcurrentHashMap<>();
  private final AtomicInteger names = new AtomicInteger();

  public BootedLan() {
    Child holder =
        rig.start(
                AS_ROOT,
                "unshare",
                "-mn",
                "sh",
                "-ec",
                "mount -t tmpfs disks \"$0\"; echo made $$; exec sleep 36000",
                disks.toString())
            .await("made");
    String pid = holder.output().replaceFirst("(?s).*made ", "").strip();
    hub = Stream.concat(AS_ROOT.stream(), Stream.of("nsenter", "-t", pid, "-m", "-n")).toList();
  }

  /** Its address is 10.79.0.{@code number}. It belongs to {@code test}, and ends with that. */
  public BootedMachine boot(Rig test, Image image, String name, int number) {
    String bridge = bridges.computeIfAbsent(test, this::addBridge);
    Path disk = disks.resolve("boot" + names.incrementAndGet());
    return test.own(new BootedMachine(test, hub, bridge, image, disk, name, number));
  }

  private String addBridge(Rig test) {
    String bridge = "lan" + names.incrementAndGet();
    test.start(
            hub,
            "sh",
            "-ec",
            "ip link add $0 type bridge mcast_snooping 0; ip link set $0 up",
            bridge)
        .succeed();
    return bridge;
  }

  @Override
  public void close() {
    rig.close();
  }
}
