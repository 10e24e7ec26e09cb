package belfry.rig;

import belfry.common.posix.Posix;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;

/**
 * The host "far": an sshd with a network, processes, /tmp and users of its own. They are ann, who
 * is the default, and bob. The rig's {@code ssh} knows no other host. It needs root or sudo.
 */
public final class FarMachine {
  private static final String BOOT =
      """
      set -e
      hostname far
      ip link set lo up
      mount -t tmpfs tmpfs /home
      mount -t tmpfs tmpfs /run
      mkdir /run/sshd /home/ann /home/bob
      cp far/* /run
      chmod 644 /run/passwd /run/key.pub
      chown 2001 /home/ann
      chown 2002 /home/bob
      mount --bind /run/passwd /etc/passwd
      [ ! -f far/busybox ] || . far/busybox
      mount -t tmpfs -o mode=1777 tmpfs /tmp
      cd /
      /usr/sbin/sshd -D -e -f /run/sshd_config &
      read -r closed
      """;

  private static final String BUSYBOX =
      """
      mkdir -m 755 /run/bin
      busybox --install -s /run/bin
      ln -s /usr/bin/curl /usr/bin/tmux /run/bin
      mount --bind /usr/bin/busybox /bin/sh
      sed s,/bin/bash,/bin/sh, far/passwd >/run/passwd
      """;

  private final Rig rig;

  /** A host like Alpine: its sh and its tools are busybox's, but for curl and tmux. */
  public static FarMachine withBusybox(Rig rig) {
    rig.write("far/busybox", BUSYBOX);
    return new FarMachine(rig, "SetEnv PATH=/run/bin");
  }

  /** {@code settings} are more lines for its sshd_config. */
  public FarMachine(Rig rig, String... settings) {
    this.rig = rig;
    rig.write(
        "far/passwd",
        """
        root:*:0:0::/:/bin/false
        sshd:*:2000:65534::/run/sshd:/bin/false
        ann:*:2001:100::/home/ann:/bin/bash
        bob:*:2002:100::/home/bob:/bin/bash
        """);
    rig.write(
        "far/sshd_config",
        "HostKey /run/key\nAuthorizedKeysFile /run/key.pub\nStrictModes no\n"
            + String.join("\n", settings)
            + "\n");
    rig.run("ssh-keygen", "-q", "-N", "", "-t", "ed25519", "-f", "far/key");
    String root = Posix.userId() == 0 ? "" : "sudo -n ";
    Child machine =
        rig.start(
                "sh",
                "-c",
                "exec " + root + "unshare -mnpu --mount-proc --kill-child sh -c \"$0\"",
                BOOT)
            .await("Server listening");
    long inside =
        ProcessHandle.of(machine.pid())
            .orElseThrow()
            .descendants()
            .filter(process -> process.children().findAny().isEmpty())
            .findAny()
            .orElseThrow()
            .pid();
    rig.write(
        "ssh_config",
        "ProxyCommand "
            + root
            + "nsenter -t "
            + inside
            + " -n socat - TCP:127.0.0.1:22\nUser ann\nIdentityFile "
            + rig.home.resolve("far/key")
            + "\nStrictHostKeyChecking no\nUserKnownHostsFile /dev/null\nBatchMode yes\nLogLevel ERROR\n");
    // ssh finds its files by the password file, and not by HOME.
    Path ssh =
        rig.write(
            "ssh-bin/ssh", "#!/bin/sh\nexec /usr/bin/ssh -F " + rig.home + "/ssh_config \"$@\"\n");
    Rig.unchecked(
        () -> Files.setPosixFilePermissions(ssh, PosixFilePermissions.fromString("rwx------")));
    rig.environment.merge("PATH", ssh.getParent() + ":", (path, first) -> first + path);
  }

  /** Runs a command as ann, in a login with no forward. */
  public String run(String command) {
    return rig.run("ssh", "far", command);
  }

  /** Waits until the command succeeds as ann. */
  public void await(String test) {
    Await.until(test, () -> rig.start("ssh", "far", test).status() == 0);
  }

  /** The forwarded sockets, live or not. */
  public List<String> sockets() {
    return Stream.of(run("ls /tmp").split("\n")).filter(name -> name.endsWith(".ring")).toList();
  }
}
