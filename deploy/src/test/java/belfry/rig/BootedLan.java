package belfry.rig;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.posix.Posix;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * A bridge in a network namespace of its own, on which Debian systems boot under systemd. Their
 * disks are overlays in memory, so this machine and the roots stay untouched. It needs root or
 * sudo.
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
  private int boots;

  public BootedLan() {
    Child holder =
        rig.start(
                AS_ROOT,
                "unshare",
                "-mn",
                "sh",
                "-ec",
                "mount -t tmpfs disks \"$0\"; ip link add lan type bridge mcast_snooping 0; ip link set lan up; echo made $$; exec sleep 36000",
                disks.toString())
            .await("made");
    String pid = holder.output().replaceFirst("(?s).*made ", "").strip();
    hub = Stream.concat(AS_ROOT.stream(), Stream.of("nsenter", "-t", pid, "-m", "-n")).toList();
  }

  /** Its address is 10.79.0.{@code number}. It belongs to {@code test}, and ends with that. */
  public BootedMachine boot(Rig test, Image image, String name, int number) {
    return test.own(
        new BootedMachine(test, hub, image, disks.resolve("boot" + boots++), name, number));
  }

  @Override
  public void close() {
    rig.close();
  }
}
