package belfry.rig;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Two machines on one wire: network namespaces with a home each. They need no privilege. */
public final class Machines {
  public static final String WORKSTATION = "10.77.0.1";

  /** Commands that run what follows them on that machine. */
  public final List<String> workstation;

  public final List<String> thinClient;
  private final Rig rig;

  public Machines(Rig rig) {
    this.rig = rig;
    Child first =
        rig.start("unshare", "-Urn", "sh", "-c", "echo made; exec sleep 3600").await("made");
    workstation = enter(first, rig.home);
    Child second =
        rig.start(workstation, "unshare", "-n", "sh", "-c", "echo made; exec sleep 3600")
            .await("made");
    thinClient =
        Stream.concat(
                enter(second, rig.home.resolve("thin")).stream(), Stream.of("XDG_RUNTIME_DIR="))
            .toList();
    shell(
        workstation,
        "ip link set lo up && ip link add wire type veth peer name wire netns "
            + second.pid()
            + " && ip link set wire up");
    shell(
        thinClient,
        "ip link set lo up && ip addr add 10.77.0.2/24 dev wire && ip link set wire up");
    mend();
  }

  /** The thin client as another user of it. */
  public List<String> thinClientAs(String user) {
    return Stream.concat(thinClient.stream(), Stream.of("HOME=" + rig.home.resolve(user))).toList();
  }

  /** From now on packets vanish, and nobody is told. */
  public void cut() {
    shell(workstation, "ip addr del " + WORKSTATION + "/24 dev wire");
  }

  public void mend() {
    shell(workstation, "ip addr add " + WORKSTATION + "/24 dev wire");
  }

  /** Runs the two pairing commands as a user would. Returns what the agent's side said. */
  public String pair(List<String> machine, String name) {
    return rig.start(machine, "sh", "-c", invitation() + " --name " + name).succeed();
  }

  /** The command that the daemon's side prints for the agent's. */
  public String invitation() {
    return rig.start(workstation, "bellctl", "pair")
        .succeed()
        .lines()
        .reduce((before, last) -> last)
        .orElseThrow();
  }

  private void shell(List<String> machine, String command) {
    rig.start(machine, "sh", "-c", command).succeed();
  }

  private static List<String> enter(Child holder, Path home) {
    return List.of(
        "nsenter",
        "-t",
        Long.toString(holder.pid()),
        "-U",
        "-n",
        "--preserve-credentials",
        "env",
        "HOME=" + home);
  }
}
