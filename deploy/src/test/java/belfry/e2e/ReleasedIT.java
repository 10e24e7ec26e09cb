package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Child;
import belfry.rig.Machines;
import belfry.rig.Monitor;
import belfry.rig.RawAgent;
import belfry.rig.Release;
import belfry.rig.Rig;
import belfry.rig.XlibClient;
import belfry.v1.BellEvent;
import com.google.gson.JsonObject;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** This tree beside each release: what that offered and stored must keep working. */
@Tag("history")
@ParameterizedClass
@EnumSource(Release.class)
class ReleasedIT extends EndToEnd {
  private static final String WORKSTATION = Machines.WORKSTATION;
  private static final Path NEW = Rig.DIST;

  private final Release release;
  private final Path old;

  ReleasedIT(Release release) {
    this.release = release;
    old = release.tree();
  }

  @ParameterizedTest
  @CsvSource({"false,true", "true,false", "true,true"})
  void keysTokensAndConfigurationThatItWroteServeAnyPairUnderTls(
      boolean newAgent, boolean newDaemon) {
    Monitor speaker = desktop();
    Machines machines = new Machines(rig);
    rig.tone("../clips/kiosk/App.wav", 700, 100);
    rig.tone("../clips/ruled.wav", 1100, 100);
    rig.write(
        ".config/belfry/soundd.conf", "listen = " + WORKSTATION + "\ndir ~/clips\nvolume = 50\n");
    rig.write("thin/.config/belfry/rules.cf", "Bell(Ruled) sound \"ruled\"");
    rig.write("thin/.Xdefaults", "XBellD.volume: 66\nXBellD.server: " + WORKSTATION + "\n");
    String unusedCode;
    try (Child daemon = rig.soundd(using(old, machines.workstation))) {
      List<String> owner = using(old, machines.workstation);
      rig.start(owner, "bellctl", "pair", "--token", "fleet.token").succeed();
      unusedCode =
          json(rig.start(owner, "bellctl", "pair", "--json").succeed())
              .get(0)
              .get("code")
              .getAsString();
      rig.start(
              using(old, machines.thinClient),
              "bellctl",
              "pair",
              WORKSTATION,
              "--token",
              "fleet.token",
              "--name",
              "kiosk")
          .succeed();
      assertThat(daemon.isAlive()).isTrue();
    }

    Path agentTree = newAgent ? NEW : old;
    rig.soundd(using(newDaemon ? NEW : old, machines.workstation));
    rig.xbelld(using(agentTree, machines.thinClient));
    XlibClient client = rig.client("App");
    awaitLink(client, true);
    client.bell(0);
    speaker.next().assertTone(700, DEFAULT_LEVEL, 100);
    client.namedBell("Ruled", 0);
    speaker.next().assertTone(1100, DEFAULT_LEVEL, 100);
    if (newAgent && !newDaemon) {
      rig.start(using(NEW, machines.thinClient), "bellctl", "doctor")
          .await("does not say whether it has their sounds");
    }

    rig.start(
            using(agentTree, machines.thinClientAs("coded")),
            "bellctl",
            "pair",
            WORKSTATION,
            unusedCode)
        .succeed();
    rig.start(
            using(agentTree, machines.thinClientAs("fleet")),
            "bellctl",
            "pair",
            WORKSTATION,
            "--token",
            "fleet.token")
        .succeed();
    assertThat(rig.start(using(agentTree, machines.workstation), "bellctl", "agents").succeed())
        .hasLineCount(3)
        .contains("kiosk");
  }

  @Test
  void everyAbbreviationThatItTookMeansTheSame() throws Exception {
    Function<List<String>, String> released = parserOf(old, release.optionsClass);
    Function<List<String>, String> current = parserOf(NEW, "belfry.agent.config.AgentOptions");
    List<String> flags = new ArrayList<>(words(old, "(?m)^ +-([a-z]+)", "xbelld", "-help"));
    flags.addAll(List.of("reverse", "rv", "synchronous", "title", "font", "selectionTimeout"));
    int taken = 0;
    for (String flag : flags) {
      for (int length = 1; length <= flag.length(); length++) {
        for (String sign : List.of("-", "+", "--")) {
          String typed = sign + flag.substring(0, length);
          for (List<String> line :
              List.of(List.of(typed), List.of(typed, "1"), List.of(typed, "xkb"))) {
            String meaning = released.apply(line);
            if (meaning != null) {
              taken++;
              assertThat(current.apply(line)).as("%s", line).isEqualTo(meaning);
            }
          }
        }
      }
    }
    assertThat(taken).isGreaterThan(400);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"soundd", "xkbevd", "bellctl", "bellctl ring", "bellctl pair", "bellctl revoke"})
  void everyFlagAndCommandInItsHelpIsStillOffered(String command) {
    String listed = "(?m)^(?: +(?:-\\w, )?-| {2}(?=[a-z]))([a-z-]+)";
    String[] help = (command + " --help").split(" ");
    assertThat(words(NEW, listed, help)).containsAll(words(old, listed, help));
  }

  @Test
  void jsonKeepsItsKeysAndTheirTypesWhicheverBellctlAsks() {
    rig.xvfb();
    Set<String> released = jsonKeys(old, old);
    assertThat(released).hasSizeGreaterThan(50);
    assertThat(jsonKeys(NEW, NEW)).containsAll(released);
    assertThat(jsonKeys(old, NEW)).containsAll(released);
    assertThat(jsonKeys(NEW, old)).containsAll(released);
  }

  @Test
  void doctorRestartsAnAgentAndADaemonThatAnUpgradeLeftRunning() {
    Monitor speaker = desktop();
    rig.tone("../my clips/default.wav", 900, 100);
    String address = loopback();
    rig.soundd(using(old), "--listen", address, "--dir", "my clips");
    rig.xbelld(using(old), "-server", address);
    rig.own(() -> rig.run("bellctl", "stop"));
    rig.own(
        () ->
            Child.signal(
                json(rig.run("bellctl", "--server", address, "status", "--json"))
                    .get(0)
                    .get("pid")
                    .getAsLong(),
                "TERM"));

    assertThat(cure())
        .containsPattern("the agent .*version 1.0.0")
        .containsPattern("soundd .*version 1.0.0");
    XlibClient client = rig.client("App");
    awaitLink(client, true);
    client.bell(0);
    speaker.next().assertTone(900, DEFAULT_LEVEL, 100);
  }

  @Test
  void doctorOnlyMentionsAnOlderDaemonOfSomeoneElses() {
    desktop();
    String address = loopback();
    rig.soundd(
        using(
            old,
            List.of("XDG_RUNTIME_DIR=", "PULSE_SERVER=unix:" + rig.home + "/run/pulse/native")),
        "--listen",
        address);
    rig.xbelld("-server", address);
    assertThat(rig.run("bellctl", "doctor"))
        .contains("the daemon at " + address + " is version 1.0.0");
  }

  @Test
  void assignForOneAgentIsRefusedByADaemonThatWouldGiveItToAll() {
    rig.soundd(using(old), "--output", "null");
    String sound = rig.tone("../tone.wav", 900, 100).toString();
    assertThat(rig.start("bellctl", "assign", "--agent", "pc1", "vim", sound).fail(1))
        .contains("too old");
    assertThat(rig.sounds).isEmptyDirectory();
  }

  @Test
  void aptTakesThisVersionForANewerOne() {
    rig.run(
        "sh",
        "-c",
        "dpkg --compare-versions $(dpkg-deb -f \"$0\"/../belfry-agent_*.deb Version) lt $(dpkg-deb -f \"$1\"/../belfry-agent_*.deb Version)",
        old.toString(),
        NEW.toString());
  }

  private Set<String> jsonKeys(Path bellctl, Path servers) {
    Set<String> keys = new TreeSet<>();
    String address = loopback();
    try (Child agent = rig.xbelld(using(servers), "-output", "null");
        Child daemon = rig.soundd(using(servers), "--output", "null", "--listen", address);
        RawAgent other = RawAgent.plain(address, "other")) {
      other.ringAndWait(BellEvent.newBuilder());
      for (String command :
          List.of("ring", "status", "history", "mute", "unmute", "doctor", "agents")) {
        for (JsonObject row :
            json(rig.start(using(bellctl), "bellctl", command, "--json").fullOutput())) {
          addKeys(command, row, keys);
        }
      }
      assertThat(List.of(agent, daemon)).allMatch(Child::isAlive);
    }
    return keys;
  }

  private static void addKeys(String path, JsonObject object, Set<String> keys) {
    object
        .asMap()
        .forEach(
            (key, value) -> {
              if (value.isJsonObject()) {
                addKeys(path + "." + key, value.getAsJsonObject(), keys);
              } else {
                keys.add(
                    path
                        + "."
                        + key
                        + " "
                        + value
                            .toString()
                            .substring(0, 1)
                            .replaceAll("[tf]", "b")
                            .replaceAll("\\d", "0"));
              }
            });
  }

  /** A tree's own parser of xbelld's flags. It gives the options that were set, or null. */
  private Function<List<String>, String> parserOf(Path tree, String className) throws Exception {
    URL[] jars;
    try (Stream<Path> files = Files.walk(tree.resolve("lib"))) {
      jars =
          files
              .filter(file -> file.toString().endsWith(".jar"))
              .map(jar -> Rig.unchecked(() -> jar.toUri().toURL()))
              .toArray(URL[]::new);
    }
    ClassLoader loader = rig.own(new URLClassLoader(jars, ClassLoader.getPlatformClassLoader()));
    var parse = loader.loadClass(className).getDeclaredMethod("parse", List.class);
    parse.setAccessible(true);
    var values = parse.getReturnType().getDeclaredField("byName");
    values.setAccessible(true);
    return line -> {
      try {
        return values.get(parse.invoke(null, line)).toString();
      } catch (ReflectiveOperationException refused) {
        return null;
      }
    };
  }

  private List<String> words(Path tree, String pattern, String... command) {
    List<String> words =
        Pattern.compile(pattern)
            .matcher(rig.start(using(tree), command).succeed())
            .results()
            .map(found -> found.group(1))
            .toList();
    assertThat(words).isNotEmpty();
    return words;
  }

  private List<String> using(Path tree) {
    return using(tree, List.of());
  }

  private List<String> using(Path tree, List<String> machine) {
    return Release.using(rig, tree, machine);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-output null", "-server 127.0.0.1:1"})
  void itsAgentCanBeReplaced(String flags) {
    rig.xvfb();
    Child replaced = rig.xbelld(using(old), flags.split(" "));
    quietAgent("-replace");
    replaced.succeed();
  }
}
