package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.posix.Posix;
import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.Monitor;
import belfry.rig.RawAgent;
import belfry.rig.Sway;
import belfry.rig.TmuxServer;
import belfry.v1.BellEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which command inside a terminal rang. */
class TerminalsIT extends EndToEnd {
  @Alone
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      xterm | ./build secret
      xterm | sh -e build secret
      xterm | env TOKEN=secret sudo timeout 600 ./build
      urxvt | ./build
      """)
  void bellNamesItsCommandInItsDirectoryWithNoArgument(String terminal, String line) {
    Monitor speaker = desktop();
    rig.tone("build.wav", 900, 100);
    rig.write(".config/belfry/rules.cf", "Bell(command=build, dir=" + rig.home + ") volume 100");
    rig.xbelld();
    ringer("build");
    rig.write(".bashrc", ". /etc/skel/.bashrc; PROMPT_COMMAND='PROMPT_COMMAND=; touch up'");
    rig.start(terminal, "-geometry", "100x35+0+0", "-e", "bash");
    Await.until("the prompt", () -> Files.exists(rig.home.resolve("up")));
    rig.run("xdotool", "mousemove", "50", "50", "type", line + "\n");
    poke("build");
    speaker.next().assertTone(900, 0.25, 100);
    assertThat(fields(entry(1), "command", "dir"))
        .containsExactly("build", rig.home.getFileName().toString());
    assertThat(rig.run("bellctl", "history", "--json")).doesNotContain("secret");
  }

  @Alone
  @Test
  void shellsOwnBellIsTypingOnlyRightAfterAKey() {
    Child agent = quietAgent("+typing");
    rig.write(".bashrc", "PROMPT_COMMAND='touch up'");
    rig.start("xterm", "-e", "bash");
    Await.until("the prompt", () -> Files.exists(rig.home.resolve("up")));
    rig.run("xdotool", "mousemove", "50", "50", "key", "BackSpace");
    assertThat(fields(entry(1), "command", "fate", "decided_by"))
        .containsExactly("", "silent", "+typing");
    rig.run("xdotool", "type", "sleep 1; printf '\\a'\n");
    agent.await("played");
  }

  @Test
  @Alone
  void windowsOfOneUrxvtdAreToldApartOnlyByTheirOutput() {
    quietAgent();
    Child server = rig.start("urxvtd").await("listening");
    rig.run("urxvtc", "-e", ringer("one"));
    rig.run("urxvtc", "-e", ringer("two"));
    ringBesideAnotherTty(server, "two");
  }

  @Test
  @Alone
  void tabsOfOneVteAreToldApartOnlyByTheirOutput() {
    quietAgent();
    rig.write(".config/lxterminal/lxterminal.conf", "[general]\naudiblebell=true\n");
    Child vte =
        rig.start(
            "XDG_DATA_DIRS=/usr/share", "SHELL=/bin/cat", "lxterminal", "-e", ringer("build"));
    rig.run(
        "xdotool",
        "search",
        "--sync",
        "--onlyvisible",
        "--class",
        "lxterminal",
        "windowfocus",
        "--sync");
    rig.run("xdotool", "key", "ctrl+shift+t");
    ringBesideAnotherTty(vte, "build");
  }

  /** Once while the other seems busy, and once when it seems to have been quiet. */
  private void ringBesideAnotherTty(Child terminal, String name) {
    ProcessHandle process = ProcessHandle.of(terminal.pid()).orElseThrow();
    Await.until("two ttys", () -> ttysOf(process).count() == 2);
    String[] touch =
        Stream.concat(Stream.of("touch", "-d", "+1 minute"), ttysOf(process))
            .toArray(String[]::new);
    rig.run(touch);
    poke(name);
    assertThat(fields(entry(1), "command")).containsExactly("");
    touch[2] = "-1 minute";
    rig.run(touch);
    // VTE swallows a BEL that comes within 100 ms of the last.
    Await.pace(150);
    poke(name);
    assertThat(fields(entry(2), "command")).containsExactly(name);
  }

  private static Stream<String> ttysOf(ProcessHandle terminal) {
    return terminal.children().map(TerminalsIT::outputOf).filter(to -> to.startsWith("/dev/pts"));
  }

  /** Empty for urxvtd's setgid helper, which is closed to all but root. */
  private static String outputOf(ProcessHandle process) {
    try {
      return Files.readSymbolicLink(Path.of("/proc/" + process.pid() + "/fd/1")).toString();
    } catch (IOException e) {
      return "";
    }
  }

  @Alone
  @Test
  void terminalIsLookedIntoOnlyIfItsPidIsTheOneThatRang() {
    rig.write(
        ".config/foot/foot.ini", "[bell]\ncommand=belfry-ring --class foot\ncommand-focused=yes\n");
    Sway.start(rig, false);
    rig.xbelld("-output", "null");
    Child foot = rig.start("foot", ringer("build"));
    poke("build");
    assertThat(fields(entry(1), "class", "command")).containsExactly("foot", "build");
    rig.own(RawAgent.plain("unix:" + rig.home + "/run/belfry/agent.ring", "far"))
        .ringAndWait(
            BellEvent.newBuilder()
                .setClientClass("foot")
                .setAgentHost(Posix.hostName())
                .setPid((int) foot.pid()));
    assertThat(fields(entry(2), "command")).containsExactly("");
  }

  @Alone
  @Test
  void bellBetweenTwoCommandsIsNotNamedForTheSecond() {
    Child agent = quietAgent();
    rig.run("mkfifo", "go.fifo");
    Child terminal =
        rig.start("xterm", "-e", "sh", "-c", "read -r go <go.fifo; printf '\\a'; sleep 600; :");
    rig.run("xdotool", "search", "--sync", "--onlyvisible", "--class", "xterm");
    agent.signal("STOP");
    poke("go");
    Await.until(
        "the second command",
        () ->
            ProcessHandle.of(terminal.pid())
                .orElseThrow()
                .descendants()
                .anyMatch(child -> child.info().command().orElse("").endsWith("/sleep")));
    agent.signal("CONT");
    assertThat(fields(entry(1), "command")).containsExactly("");
  }

  @Alone
  @Test
  void sshIsNamedWithItsHost() {
    quietAgent();
    rig.start(
        Stream.concat(Stream.of("xterm", "-e"), rig.ssh().stream()).toList(),
        "-tl",
        System.getProperty("user.name"),
        "tower",
        ringer("far"));
    poke("far");
    assertThat(fields(entry(1), "command", "place")).containsExactly("ssh", "ssh tower");
  }

  @Test
  void hungTmuxCostsABellOnlyItsName() {
    quietAgent("-unfocused");
    TmuxServer tmux = new TmuxServer(rig);
    tmux.run("new-session", "-d", "-s", "work", "sleep 600");
    tmux.attach("work", "xterm", "-e");
    rig.run("xdotool", "mousemove", "50", "50");
    tmux.process.signal("STOP");
    rig.run("xkbbell", "-w", rig.run("xdotool", "search", "--class", "xterm").strip());
    assertThat(fields(entry(1), "command", "fate")).containsExactly("", "played");
    tmux.process.signal("CONT");
  }

  @Alone
  @Test
  void tmuxHookThatNamesNoWindowStillFindsIt() {
    rig.xbelld("-nodisplay", "-output", "null");
    TmuxServer tmux = new TmuxServer(rig);
    tmux.run(
        "new-session", "-d", "-s", "work", "sleep 600", ";", "new-window", "-d", ringer("build"));
    tmux.run("set-hook", "-g", "alert-bell", "run-shell -b \"belfry-ring --class tmux\"");
    poke("build");
    assertThat(fields(entry(1), "class", "command", "place", "fate"))
        .containsExactly("tmux", "build", "tmux work:1", "played");
  }

  @Alone
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ./titled secret                                          | titled
          node titled secret                                       | node
          perl -e '$0 = shift; syswrite STDOUT, chr 7; sleep' secret | perl
          """)
  void processThatPutsItsArgumentsInItsTitleIsNotNamedForThem(String line, String name) {
    quietAgent();
    Path script =
        rig.write(
            "titled",
            """
            #!/usr/bin/env node
            process.title = process.argv[2];
            process.stdout.write('\\x07');
            setInterval(() => {}, 1000);
            """);
    assertThat(script.toFile().setExecutable(true)).isTrue();
    rig.start("xterm", "-T", "plain", "-e", "bash", "-c", line + "; :");
    assertThat(fields(entry(1), "command")).containsExactly(name);
    assertThat(rig.run("bellctl", "history", "--json")).doesNotContain("secret");
  }

  @Alone
  @ParameterizedTest
  @ValueSource(strings = {"kitty", "Alacritty"})
  void terminalsHookIsTracedToTheCommandInItsWindow(String name) {
    quietAgent();
    rig.write(
        ".config/kitty/kitty.conf",
        "enable_audio_bell no\ncommand_on_bell belfry-ring --class kitty\n");
    rig.write(
        ".config/alacritty/alacritty.yml",
        "bell: {command: {program: belfry-ring, args: [--class, Alacritty]}}\n");
    Child terminal =
        rig.start(name.toLowerCase(Locale.ROOT), "--title", "its title", "-e", ringer("build"));
    rig.run("xdotool", "search", "--sync", "--onlyvisible", "--class", name);
    poke("build");
    assertThat(fields(entry(1), "command", "pid", "title"))
        .containsExactly("build", Long.toString(terminal.pid()), "its title");
  }

  @Test
  void directoryStaysOnThisMachine() {
    rig.xvfb();
    rig.write("web/file", "");
    Child daemon = rig.soundd("--output", "null");
    rig.xbelld("-server", "unix:run/belfry/soundd.ring");
    rig.run("-C", "web", "belfry-ring", "--", "true");
    assertThat(daemon.await("played").output()).doesNotContain("in web");
    entry(1);
    assertThat(rig.run("bellctl", "history"))
        .contains("in web")
        .doesNotContain(Posix.hostName() + ",");
  }
}
