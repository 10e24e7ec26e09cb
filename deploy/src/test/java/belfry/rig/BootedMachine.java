package belfry.rig;

import belfry.agent.identify.process.ProcessTable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;

/** A Debian system under systemd-nspawn. Commands run in a login of its user, who may use sudo. */
public final class BootedMachine implements AutoCloseable {
  /**
   * Runs beside the bridge. The machine's systemd gets cgroups of its own, which go when it ends.
   */
  private static final String BOOT =
      """
      layers=$1 disk=$2 name=$3 number=$4 shared=$5 bridge=$6 root=$2/root
      mkdir -p "$disk/upper" "$disk/work" "$root"
      mount -t overlay overlay -o "lowerdir=$layers,upperdir=$disk/upper,workdir=$disk/work" "$root"
      echo "$name" >"$root/etc/hostname"
      echo "127.0.0.1 localhost $name" >"$root/etc/hosts"
      : >"$root/etc/resolv.conf"
      tr -d - </proc/sys/kernel/random/uuid >"$root/etc/machine-id"
      [ -d "$root/home/user" ] || chroot "$root" useradd -m -s /bin/bash user
      echo 'user ALL=(ALL) NOPASSWD: ALL' >"$root/etc/sudoers.d/user"

      touch "$disk/net" && unshare --net="$disk/net" true
      ip link add "${disk##*/}" type veth peer name wire netns "$disk/net"
      ip link set "${disk##*/}" master "$bridge" up
      nsenter --net="$disk/net" sh -ec "ip link set lo up; ip addr add 10.79.0.$number/24 dev wire; ip link set wire up"

      groups=
      for tree in /sys/fs/cgroup /sys/fs/cgroup/systemd /sys/fs/cgroup/unified; do
        [ ! -f "$tree/cgroup.procs" ] || { mkdir "$tree/belfry-$$" && groups="$groups $tree/belfry-$$"; }
      done
      nsenter --net="$disk/net" sh -ec 'for group in $0; do echo $$ >"$group/cgroup.procs"; done; exec "$@"' "$groups" \\
        systemd-nspawn -q -b -D "$root" -M "${disk##*/}-$$" --hostname="$name" --bind="$shared:/mnt" \\
        --register=no --keep-unit --resolv-conf=off --link-journal=no --console=pipe </dev/null &
      echo "nspawn $!."
      trap 'kill $!' TERM
      wait $! || wait $! || :
      ip link del "${disk##*/}"
      umount "$root" "$disk/net"
      find $groups -depth -type d -delete
      """;

  /** The speaker can write only in its own home. */
  private static final String SPEAKER_CARD = "/var/lib/belfry/card.raw";

  private final Rig rig;
  private final BootedLan.Image image;
  private final Path disk;
  private final Path shared;
  private final Child boot;
  private final String init;
  private String card = SPEAKER_CARD;
  private int scripts;
  private int heardBytes;

  BootedMachine(
      Rig rig,
      List<String> hub,
      String bridge,
      BootedLan.Image image,
      Path disk,
      String name,
      int number) {
    this.rig = rig;
    this.image = image;
    this.disk = disk;
    shared = rig.write(disk.getFileName() + "/mount-point", "").getParent();
    rig.run("chmod", "777", shared.toString());
    boot =
        rig.start(
                hub,
                "sh",
                "-ec",
                BOOT,
                "boot",
                image.layers(),
                disk.toString(),
                name,
                Integer.toString(number),
                shared.toString(),
                bridge)
            .await("nspawn ");
    long nspawn = Long.parseLong(boot.output().replaceFirst("(?s).*?nspawn (\\d+)\\..*", "$1"));
    Await.until(() -> "the start of " + boot, () -> findInit(nspawn).isPresent());
    init = findInit(nspawn).orElseThrow();
    Await.until(
        () -> "the boot of " + boot,
        () ->
            enter("systemctl", "is-system-running", "--wait")
                .fullOutput()
                .matches("(running|degraded)\\n"));
  }

  /** Starts a script in the user's home directory. */
  public Child start(String script) {
    String name = "script" + scripts++;
    Rig.unchecked(() -> Files.writeString(shared.resolve(name), script));
    return enter(
        "systemd-run",
        "--quiet",
        "--wait",
        "--pipe",
        "--uid=user",
        "--property=PAMName=login",
        "--working-directory=/home/user",
        "bash",
        "-e",
        "/mnt/" + name);
  }

  public String run(String script) {
    return start(script).succeedEventually();
  }

  /** Runs it again and again until it succeeds. */
  public String await(String script) {
    AtomicReference<Child> last = new AtomicReference<>();
    Await.until(
        () -> "success of " + last.get() + script,
        () -> {
          last.set(start(script));
          return last.get().status() == 0;
        });
    return last.get().output();
  }

  /** Puts files in the user's home directory. */
  public void give(Path... files) {
    for (Path file : files) {
      Path copy = shared.resolve(file.getFileName());
      Rig.unchecked(() -> Files.copy(file, copy, StandardCopyOption.REPLACE_EXISTING));
      rig.run("chmod", "644", copy.toString());
      run("cp /mnt/" + file.getFileName() + " .");
    }
  }

  /** A copy of a file that the user can read in the home directory. */
  public Path take(String file) {
    run("install -m 644 " + file + " /mnt");
    return shared.resolve(file);
  }

  public void plugInACard() {
    plugInACard(SPEAKER_CARD);
  }

  /** ALSA's file plug-in stands in for a sound card, and writes to that file. */
  public void plugInACard(String file) {
    card = file;
    run(
        "echo 'pcm.!default { type file slave.pcm null format raw file \"|cat >>"
            + card
            + "\" }' | sudo tee /etc/asound.conf");
  }

  /** What the card has been sent since the last call, once that is at least so long. */
  public Heard nextSound(int millis) {
    AtomicReference<Heard> heard = new AtomicReference<>();
    int from = heardBytes;
    Await.until(
        millis + " ms of sound",
        () -> {
          byte[] all = Rig.unchecked(() -> Files.readAllBytes(copyOfCard()));
          heardBytes = all.length / 4 * 4;
          ShortBuffer samples =
              ByteBuffer.wrap(all, from, heardBytes - from)
                  .order(ByteOrder.LITTLE_ENDIAN)
                  .asShortBuffer();
          Heard sound =
              new Heard(new float[samples.remaining() / 2], new float[samples.remaining() / 2]);
          for (int frame = 0; samples.hasRemaining(); frame++) {
            sound.left()[frame] = samples.get() / 32768f;
            sound.right()[frame] = samples.get() / 32768f;
          }
          heard.set(sound);
          return sound.millis() >= millis;
        });
    return heard.get();
  }

  /** Ends the machine, and returns its disk. */
  public BootedLan.Image shutDown() {
    // SIGRTMIN+4 is systemd's "power off".
    rig.start(BootedLan.AS_ROOT, "bash", "-c", "kill -RTMIN+4 " + init).succeed();
    boot.status();
    return new BootedLan.Image(disk.resolve("upper") + ":" + image.layers());
  }

  @Override
  public void close() {
    if (boot.isAlive()) {
      rig.start(BootedLan.AS_ROOT, "sh", "-c", "kill -KILL " + init).status();
      boot.status();
    }
  }

  private Path copyOfCard() {
    enter("sh", "-c", "cat " + card + " >/mnt/card.raw").status();
    return shared.resolve("card.raw");
  }

  private Child enter(String... command) {
    return rig.start(
        Stream.concat(
                BootedLan.AS_ROOT.stream(),
                Stream.of("nsenter", "-t", init, "-a", "env", "-i", "PATH=/usr/sbin:/usr/bin"))
            .toList(),
        command);
  }

  private static Optional<String> findInit(long nspawn) {
    return ProcessHandle.of(nspawn).stream()
        .flatMap(ProcessHandle::children)
        .map(child -> (int) child.pid())
        .filter(pid -> ProcessTable.SYSTEM.name(pid).equals("systemd"))
        .map(Object::toString)
        .findFirst();
  }
}
