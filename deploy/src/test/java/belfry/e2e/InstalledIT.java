package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.Text;
import belfry.common.posix.Posix;
import belfry.rig.Child;
import belfry.rig.Lan;
import belfry.rig.Monitor;
import belfry.rig.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The tarball, the packages and a fresh clone, as a user gets them. Installing needs root or sudo.
 */
@Tag("slow")
class InstalledIT extends EndToEnd {
  private static final Path TARGET = Rig.DIST.getParent();

  /** Starts the given xbelld as nobody, rings once, and ends it. */
  private static final String RING_AS_NOBODY =
      """
      ring() {
        home=$(mktemp -d) && chown 65534 "$home" && mkdir "$home/.xbells" && cp "$SOUND" "$home/.xbells/default.wav"
        setpriv --reuid=65534 --regid=65534 --clear-groups env -i -C / HOME="$home" PATH="$1" DISPLAY="$DISPLAY" PULSE_SERVER="$PULSE" sh -ec '
          xbelld -pidfile ~/pid
          trap "kill $(cat ~/pid)" EXIT
          xkbbell
          until bellctl history | grep played; do sleep 0.1; done
          sleep 0.3
          bellctl doctor'
        rm -rf "$home"
      }
      """;

  @Alone
  @Test
  void tarballRunsFromAReadOnlyPathWithASpaceThroughALink() {
    Monitor speaker = sharedDesktop();
    asRoot(
        """
        mkdir "/opt/my programs" /opt/links
        tar -xf "$TARGET"/belfry-*.tar.gz -C "/opt/my programs" --strip-components=1
        chmod -R a-w "/opt/my programs"
        ln -s "../my programs/bin/xbelld" "../my programs/bin/bellctl" /opt/links
        ring /opt/links:/usr/bin:/bin
        """);
    speaker.next().assertTone(900, DEFAULT_LEVEL, 100);
  }

  @Alone
  @Test
  void tarballWithJavaRingsInARootThatHasNoOther() {
    Monitor speaker = sharedDesktop();
    String output =
        asRoot(
            """
      tar -xf "$TARGET"/*-with-java.tgz -C /opt --strip-components=1
      mount -t tmpfs nothing /usr/lib/jvm
      /usr/bin/java -version || :
      ring /opt/bin:/usr/bin:/bin
      """);
    speaker.next().assertTone(900, DEFAULT_LEVEL, 100);
    assertThat(output).doesNotContain("openjdk");
  }

  @Alone
  @Test
  void packagesWorkFromInstallToPurge() {
    Monitor speaker = sharedDesktop();
    String output =
        asRoot(
            """
        dpkg -i "$TARGET"/belfry-agent_*.deb
        xbelld -nofork || echo "status $?"
        dpkg -i "$TARGET"/belfry-soundd_*.deb
        grep -q belfry-soundd /var/cache/belfry/full.jsa.stamp
        belfry-xkbevd -version
        ring /usr/bin:/bin
        systemd-analyze verify --man=no /lib/systemd/system/belfry-*.service 2>&1 | sed 's/^/unit: /'
        systemd-analyze verify --man=no --user /usr/lib/systemd/user/xbelld.service /usr/lib/systemd/user/soundd.service 2>&1 | sed 's/^/unit: /'
        dpkg --purge belfry-soundd belfry-agent
        find /usr/lib /usr/bin /var/cache /etc -maxdepth 3 -name '*belfry*' | sed 's/^/left: /'
        """);
    speaker.next().assertTone(900, DEFAULT_LEVEL, 100);
    assertThat(output)
        .contains("install belfry-soundd, or name a -server", "status 1", "xkbevd (Belfry)")
        .doesNotContain("unit: ", "left: ");
  }

  @Test
  void lintianFindsNoErrorInThePackages() {
    rig.start("sh", "-c", "lintian --fail-on error \"$0\"/*.deb", TARGET.toString())
        .succeedEventually();
  }

  @ParameterizedTest
  @ValueSource(strings = {"belfry-agent", "belfry-soundd"})
  void packageHasTheChangelog(String name) {
    assertThat(rig.run("sh", "-c", "dpkg-deb -c \"$0\"/$1_*.deb", TARGET.toString(), name))
        .contains("/usr/share/doc/" + name + "/CHANGELOG.md");
  }

  @Test
  void agentsPackageNeedsNoAudio() {
    assertThat(
            rig.run("sh", "-c", "dpkg-deb -f \"$0\"/belfry-agent_*.deb Depends", TARGET.toString()))
        .contains("libxcb1")
        .doesNotContain("pulse", "asound", "snd", "sox");
  }

  @Test
  void autostartFileIsValid() {
    rig.run("desktop-file-validate", Rig.DIST + "/etc/xdg/autostart/belfry.desktop");
  }

  @Test
  void nothingListensOnTheNetworkByDefault() {
    Child agent = quietAgent();
    Child daemon = rig.soundd(List.of("BELFRY_CONFIG=" + Rig.DIST.resolve("etc/belfry")));
    assertThat(rig.run("ss", "-Hlpx")).contains("pid=" + agent.pid(), "pid=" + daemon.pid());
    assertThat(rig.run("ss", "-Hlptu"))
        .doesNotContain("pid=" + agent.pid() + ",", "pid=" + daemon.pid() + ",");
  }

  @ParameterizedTest
  @CsvSource({
    "xbelld -vol,-volume",
    "soundd --quiet-h,--quiet-hours",
    "bellctl doc,doctor",
    "bellctl pair --t,--token"
  })
  void shellsCompleteWhatIsTyped(String typed, String completed) {
    String bash =
        "source \"$0\"; COMP_WORDS=("
            + typed
            + "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _belfry ${COMP_WORDS[0]}; echo \"${COMPREPLY[@]}\"";
    assertThat(rig.run("bash", "-c", bash, Rig.DIST + "/share/bash-completion/completions/xbelld"))
        .isEqualTo(completed + "\n");
    String zsh = "compadd() print -l -- $@; words=(" + typed + "); CURRENT=$#words; source $0";
    assertThat(
            rig.run("zsh", "-fc", zsh, Rig.DIST + "/share/zsh/vendor-completions/_belfry").lines())
        .contains(completed);
  }

  @Test
  void everyInstalledJavaRunsTheLaunchersQuietly() throws IOException {
    rig.xvfb();
    try (Stream<Path> homes = Files.list(Path.of(System.getProperty("java.home")).getParent())) {
      List<Path> javas =
          homes
              .filter(
                  home ->
                      !Files.isSymbolicLink(home)
                          && Files.exists(home.resolve("release"))
                          && Text.read(home.resolve("release"))
                              .matches("(?s).*JAVA_VERSION=\"(1[7-9]|[2-9]\\d).*"))
              .toList();
      assertThat(javas).isNotEmpty();
      for (Path java : javas) {
        try (Child agent = rig.xbelld(List.of("JAVA_HOME=" + java), "-output", "null")) {
          rig.run("xkbbell");
          assertThat(agent.await("played").output()).hasLineCount(2);
        }
      }
    }
  }

  @Alone
  @Test
  void deployRunInAFreshCloneRecordsTheDemonstration() {
    rig.run(
        "git",
        "-c",
        "safe.directory=*",
        "clone",
        "-q",
        "file://" + TARGET.getParent().getParent(),
        "a clone");
    // The build needs the user's own Maven settings and repository.
    rig.environment.putAll(System.getenv());
    rig.environment.remove("DISPLAY");

    String output = rig.start("a clone/deploy/run").succeedEventually();

    assertThat(output)
        .contains(
            "There is no display",
            "played signature of build, done",
            "played signature of tests, failed",
            "chat in XTerm",
            "tmux work:1.0) rang [failed] exit status 2",
            "bellctl focus: tests in XTerm",
            "tmux shows work:1.0");
    assertThat(rig.run("sox", "a clone/deploy/target/demo.wav", "-n", "stat"))
        .containsPattern("Maximum amplitude: +0\\.[2-9]");
  }

  @Alone
  @Test
  void eachCloneRingsUnderOneNameForAllItsUsers() {
    Monitor heard = sharedDesktop();
    rig.tone("../speaker/.xbells/default.wav", 900, 100);
    Lan lan = new Lan(rig);
    Lan.Machine speaker = lan.add("speaker", 1);
    lan.startAvahi(speaker);
    Child daemon = lan.startSpeaker(speaker);
    rig.start(speaker.command(), "bellctl", "pair", "--token", "fleet.token").succeed();
    rig.write("avahi", Lan.AVAHI);
    String login =
        """
      dpkg -i "$TARGET"/belfry-agent_*.deb
      install -m 600 fleet.token /etc/belfry/fleet.token
      mount -t tmpfs run /run && mkdir /run/dbus
      sed 's|<listen>.*</listen>|<listen>unix:path=/run/dbus/system_bus_socket</listen>|' pc-bus.conf >/run/bus.conf
      bus=$(dbus-daemon --config-file /run/bus.conf --fork --print-pid)
      mkdir "$SCRATCH/dbus" && mount --bind /run/dbus "$SCRATCH/dbus"
      DBUS_SYSTEM_BUS_ADDRESS="unix:path=$SCRATCH/dbus/system_bus_socket" PATH="$PATH:$TOOLS" unshare -m sh -e avahi 2>avahi.log &
      trap "kill $bus $!" EXIT
      unset DBUS_SYSTEM_BUS_ADDRESS
      until grep -q 'startup complete' avahi.log; do sleep 0.1; done
      hostname pc1
      eval "$(sed -n 's/^ExecStart=//p' /lib/systemd/system/belfry-enrol.service)"
      for user in 1001 1002; do
        mkdir -p /run/$user && chown $user /run/$user
        setpriv --reuid=$user --regid=$user --clear-groups env -i -C / HOME=/run/$user PATH=/usr/bin:/bin sh -ec '
          xbelld -nodisplay; trap "bellctl stop" EXIT
          until bellctl ring | grep played; do sleep 0.1; done'
      done
      """;
    Lan.Machine pc = lan.add("pc", 2);
    for (int clone = 0; clone < 2; clone++) {
      asRoot(List.of("nsenter", "-t", Long.toString(pc.pid()), "-n", "unshare", "-u"), login);
      heard.next().assertTone(900, DEFAULT_LEVEL, 100);
      heard.next().assertTone(900, DEFAULT_LEVEL, 100);
    }
    assertThat(daemon.count("on pc1) rang")).isEqualTo(2);
    assertThat(daemon.count("on pc1-2) rang")).isEqualTo(2);
    assertThat(rig.start(speaker.command(), "bellctl", "agents").succeed()).hasLineCount(2);
  }

  /** A desktop whose sound server admits any user, on loopback. */
  private Monitor sharedDesktop() {
    Monitor speaker = desktop();
    int port = Rig.freePort();
    rig.run(
        "pactl",
        "load-module",
        "module-native-protocol-tcp",
        "listen=127.0.0.1",
        "auth-anonymous=1",
        "port=" + port);
    rig.environment.put("PULSE", "127.0.0.1:" + port);
    return speaker;
  }

  /**
   * In a mount namespace whose system directories are overlays, so that the machine is untouched.
   */
  private String asRoot(String script) {
    return asRoot(List.of(), script);
  }

  private String asRoot(List<String> namespaces, String script) {
    String overlays =
        """
        mount -t tmpfs scratch "$SCRATCH"
        for top in usr etc var opt; do
          mkdir "$SCRATCH/$top" "$SCRATCH/$top.work"
          mount -t overlay overlay -o "lowerdir=/$top,upperdir=$SCRATCH/$top,workdir=$SCRATCH/$top.work" /$top
        done
        export XDG_RUNTIME_DIR="$SCRATCH" HOME="$SCRATCH" PATH=/usr/sbin:/usr/bin:/sbin:/bin
        """;
    List<String> command = new ArrayList<>(Posix.userId() == 0 ? List.of() : List.of("sudo", "-n"));
    command.addAll(namespaces);
    command.addAll(
        List.of(
            "env",
            "TOOLS=" + System.getenv("PATH"),
            "TARGET=" + TARGET,
            "SOUND=" + rig.tone("../tone.wav", 900, 100),
            "DISPLAY=" + rig.display(),
            "PULSE=" + rig.environment.get("PULSE"),
            "SCRATCH=" + rig.write("scratch/mount-point", "").getParent(),
            "timeout",
            "300",
            "unshare",
            "-m",
            "sh",
            "-ec",
            overlays + RING_AS_NOBODY + script));
    return rig.start(command).succeedEventually();
  }
}
