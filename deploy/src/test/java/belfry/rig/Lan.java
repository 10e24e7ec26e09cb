package belfry.rig;

import java.util.ArrayList;
import java.util.List;

/**
 * Machines on one bridge: network namespaces, each with a home, a D-Bus and an Avahi of its own.
 * They need no privilege.
 */
public final class Lan {
  /**
   * Runs in a mount namespace. Avahi insists on a user of its name, and on its directory in /run.
   */
  public static final String AVAHI =
      """
      mount -t tmpfs run /run
      echo avahi:x:0:0::/: >/run/passwd && mount --bind /run/passwd /etc/passwd
      echo avahi:x:0: >/run/group && mount --bind /run/group /etc/group
      printf '[server]\\nhost-name=%s\\nuse-ipv6=no\\ndeny-interfaces=lo\\n%s\\n' "$0" "${1-}" >/run/conf
      [ ! -d /etc/avahi ] || mount -t tmpfs services /etc/avahi
      exec avahi-daemon --no-drop-root --no-chroot --no-rlimits -f /run/conf
      """;

  /** {@code command} runs what follows it on the machine, and {@code pid} holds its namespace. */
  public record Machine(String name, long pid, List<String> command) {}

  private final Rig rig;
  private final List<String> hub;

  public Lan(Rig rig) {
    this.rig = rig;
    hub =
        enter(
            rig.start(
                    "unshare",
                    "-Urn",
                    "sh",
                    "-ec",
                    "ip link add lan type bridge mcast_snooping 0; ip link set lan up; echo made; exec sleep 3600")
                .await("made"));
  }

  /** Its address is 10.78.0.{@code number}. */
  public Machine add(String name, int number) {
    Child holder =
        rig.start(hub, "unshare", "-n", "sh", "-c", "echo made; exec sleep 3600").await("made");
    rig.start(
            hub,
            "sh",
            "-ec",
            "ip link add $0 type veth peer name wire netns "
                + holder.pid()
                + "; ip link set $0 master lan up",
            name)
        .succeed();
    List<String> command = new ArrayList<>(enter(holder));
    command.addAll(
        List.of(
            "HOME=" + rig.home.resolve(name),
            "XDG_RUNTIME_DIR=",
            "DBUS_SYSTEM_BUS_ADDRESS=" + rig.bus(command, name + "-bus")));
    Machine machine = new Machine(name, holder.pid(), command);
    move(machine, number);
    return machine;
  }

  public void move(Machine machine, int number) {
    rig.start(
            machine.command(),
            "sh",
            "-ec",
            "ip link set lo up; ip link set wire up; ip addr flush dev wire; ip addr add 10.78.0."
                + number
                + "/24 dev wire")
        .succeed();
  }

  public Child startAvahi(Machine machine) {
    return startAvahi(machine, "");
  }

  public Child startAvahi(Machine machine, String moreConfiguration) {
    return rig.start(
            machine.command(),
            "unshare",
            "-m",
            "sh",
            "-ec",
            AVAHI,
            machine.name(),
            moreConfiguration)
        .await("startup complete");
  }

  /** A soundd that listens there, and plays on the rig's sound server. */
  public Child startSpeaker(Machine machine) {
    return rig.start(
            machine.command(),
            "PULSE_SERVER=unix:" + rig.home + "/run/pulse/native",
            "soundd",
            "--verbose",
            "--listen",
            "0.0.0.0")
        .await("listening on");
  }

  private static List<String> enter(Child holder) {
    return List.of(
        "nsenter", "-t", Long.toString(holder.pid()), "-U", "-n", "--preserve-credentials", "env");
  }
}
