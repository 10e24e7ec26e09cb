package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.Rig;
import belfry.rig.XlibClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** xbelld 0.2's flags, resources and signals, and how the commands fail. */
class CommandLineIT extends EndToEnd {
  @Test
  void agentInTheBackgroundKeepsItsPidFileForItsWholeLife() throws IOException {
    rig.xvfb();
    rig.run("sh", "-c", "xbelld -output null -pid bell.pid -geometry 1x1 -iconic 2>&1 | cat");
    Path pidFile = rig.home.resolve("bell.pid");
    ProcessHandle agent =
        ProcessHandle.of(Long.parseLong(Files.readString(pidFile).strip())).orElseThrow();
    rig.own(agent::destroyForcibly);
    assertThat(rig.client().isServerBeepOn()).isFalse();

    assertThat(rig.start("xbelld", "-pidfile", "bell.pid").fail(1))
        .contains("already running on display");
    assertThat(pidFile).hasContent(Long.toString(agent.pid()));

    Child.signal(agent.pid(), "INT");
    Await.until("the pid file to go", () -> !Files.exists(pidFile));
  }

  @Test
  void dontForkResourceKeepsTheLaunchersOwnProcess() {
    rig.xvfb();
    rig.write(".Xdefaults", "\ufeffXBellD.dontFork: True\r\n\r\n#include \"more\"\r\n");
    rig.write("more", "*verbose: on \r\nxbelld.pidFile: ~/bell.pid\r\n");
    Child agent = rig.start("xbelld", "-output", "null").await("listening to");
    assertThat(rig.home.resolve("bell.pid")).hasContent(Long.toString(agent.pid()));
    agent.signal("TERM");
    agent.succeed();
  }

  @Test
  void flagBeatsXrmWhichBeatsXrdbWhichBeatsAppDefaults() {
    rig.xvfb();
    for (String source : List.of("flag", "xrm", "xrdb", "app", "named")) {
      rig.tone("../" + source + "/" + source + ".wav", 500, 20);
    }
    XlibClient client = rig.client();
    rig.write("XBellD", "XBellD.audioDir: ~/app\n");
    assertSoundComesFrom("app", client);
    rig.run(
        "xrdb",
        "-nocpp",
        rig.write("db", "XBellD.audioDir: ~/xrdb\nother.audioDir: ~/named\n").toString());
    assertSoundComesFrom("xrdb", client);
    assertSoundComesFrom("named", client, "-name", "other");
    assertSoundComesFrom("xrm", client, "-xrm", "XBellD.audioDir: ~/xrm");
    assertSoundComesFrom("flag", client, "-dir", "flag", "-xrm", "XBellD.audioDir: ~/xrm");
  }

  private void assertSoundComesFrom(String source, XlibClient client, String... flags) {
    try (Child agent = quietAgent(flags)) {
      client.namedBell(source, 0);
      agent.await("played " + source + ".wav");
    }
  }

  @Test
  void sighupTakesSoundsFromANewDirectory() {
    Child agent = quietAgent();
    rig.tone("../other/App.wav", 500, 20);
    rig.write(".Xdefaults", "XBellD.audioDir: ~/other\n");
    agent.signal("HUP");
    agent.await("reloaded");
    rig.client("App").bell(0);
    agent.await("played App.wav");
  }

  @Test
  void endsCleanlyWithItsDisplay() {
    Child server = rig.xvfb();
    Child agent = quietAgent("-pidfile", "bell.pid");
    server.close();
    agent.succeed();
    assertThat(rig.home.resolve("bell.pid")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      xbelld -volume 101              | 2 | -volume: bad value "101": expected a whole number from -100 to 100
      xbelld -xrm *volume:200         | 2 | resource XBellD.volume: bad value "200": expected a whole number from -100
      xbelld                          | 1 | set DISPLAY or -display
      xbelld -display nonsense        | 1 | cannot open display "nonsense"
      soundd --output radio           | 2 | --output: bad value "radio": expected pulse
      soundd --volume=-1              | 2 | --volume: bad value "-1": expected a whole number from 0 to 100
      soundd --output null --listen unix:.asoundrc | 1 | a file that is not a socket is in the way
      """)
  void badInputGetsAClearMessage(String command, int status, String message) {
    assertThat(rig.start(command.split(" ")).fail(status)).contains(message).hasLineCount(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"xbelld", "soundd", "bellctl", "xkbevd", "belfry-ring"})
  void manualPageNamesEveryFlagInTheHelp(String command) throws IOException {
    assertThat(rig.run(command, "--version"))
        .matches(command + " \\(Belfry\\) \\d+\\.\\d+\\.\\d+\\n");
    String manual =
        Files.readString(
            Rig.DIST.resolve(
                "share/man/man1/" + command.replace("xkbevd", "belfry-xkbevd") + ".1"));
    List<String> flags =
        Pattern.compile("(?m)^ +(?:-\\w, )?-(-?[a-z-]+)")
            .matcher(rig.run(command, "--help"))
            .results()
            .map(flag -> "Fl " + flag.group(1))
            .toList();
    assertThat(flags).isNotEmpty();
    assertThat(manual).contains(flags);
  }

  @Test
  void agentWithAServerLoadsNoAudioCode() throws IOException {
    rig.xvfb();
    String address = loopback();
    rig.soundd("--listen", address, "--output", "null");
    rig.environment.put("BELFRY_JAVA_OPTIONS", "-Xlog:class+load:file=classes.log");
    Child agent = rig.xbelld("-server", address);
    rig.client().bell(0);
    agent.await("played");
    assertThat(rig.home.resolve("classes.log"))
        .content()
        .contains("belfry.agent.")
        .doesNotContain("belfry.soundd.");
    assertThat(Files.readString(Path.of("/proc/" + agent.pid() + "/maps")))
        .doesNotContain("libpulse", "libsndfile");
  }

  @Test
  void agentWithAServerWarnsOfADaemonsFlag() {
    assertThat(rig.xbelld("-nodisplay", "-server", loopback(), "-dir", "x").output())
        .contains("-dir does nothing with -server");
  }

  @Test
  void oldJavaIsPassedOver() {
    rig.write("old/release", "JAVA_VERSION=\"11.0.2\"\n");
    rig.write("old/bin/java", "#!/bin/sh\nexit 9\n").toFile().setExecutable(true);

    assertThat(rig.run("JAVA_HOME=" + rig.home + "/old", "bellctl", "--version"))
        .contains("Belfry");
  }

  @Test
  void anotherProcessorIsRefused() {
    String path = "PATH=" + rig.home + "/old/bin:" + rig.environment.get("PATH");
    rig.write("old/bin/uname", "#!/bin/sh\necho riscv64\n").toFile().setExecutable(true);
    assertThat(rig.start(path, "bellctl", "--version").fail(1))
        .contains("not riscv64")
        .hasLineCount(1);
  }

  @Test
  void agentWithAServerGetsTheArchiveThatHasTls() throws IOException {
    Child agent = rig.xbelld("-nodisplay", "-server", loopback());
    assertThat(Files.readString(Path.of("/proc/" + agent.pid() + "/maps"))).contains("link.jsa");
  }
}
