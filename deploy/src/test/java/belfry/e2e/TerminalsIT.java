package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.posix.Posix;
import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.Heard;
import belfry.rig.Monitor;
import belfry.rig.RawAgent;
import belfry.rig.Sway;
import belfry.v1.BellEvent;
import java.nio.file.Files;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which command inside a terminal rang. */
class TerminalsIT extends EndToEnd {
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
  void bellCarriesItsCommandAndDirectoryAndNoArgument(String terminal, String line) {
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

  @Test
  void shellAtItsPromptIsNoCommandAndItsTabIsTypingButALaterBellIsNot() {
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
  void windowsOfOneUrxvtdAndTabsOfOneVteAreNotGuessedAt() {
    quietAgent();
    rig.start("urxvtd").await("listening");
    rig.run("urxvtc", "-e", ringer("one"));
    poke("one");
    assertThat(fields(entry(1), "command")).containsExactly("one");
    rig.run("urxvtc", "-e", ringer("two"));
    poke("two");
    assertThat(fields(entry(2), "command")).containsExactly("");
    rig.write(".config/lxterminal/lxterminal.conf", "[general]\naudiblebell=true\n");
    rig.environment.put("XDG_DATA_DIRS", "/usr/share");
    Child vte = rig.start("lxterminal", "-e", ringer("three"));
    poke("three");
    assertThat(fields(entry(3), "class", "command")).containsExactly("Lxterminal", "three");
    rig.run("xdotool", "search", "--onlyvisible", "--class", "lxterminal", "windowfocus", "--sync");
    rig.run("xdotool", "key", "ctrl+shift+t");
    Await.until(
        "a second tab", () -> ProcessHandle.of(vte.pid()).orElseThrow().children().count() == 2);
    poke("three");
    assertThat(fields(entry(4), "class", "command")).containsExactly("Lxterminal", "");
  }

  @Test
  void footIsLookedIntoThroughItsHookAndAForeignPidIsNot() {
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
                .setPid((int) foot.pid())
                .setPidStart(1));
    assertThat(fields(entry(2), "command")).containsExactly("");
  }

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
  void tmuxNamesTheWindowThatRangAndFocusGoesThereAndAHungOneCostsOnlyTheName() {
    Child agent = quietAgent("-unfocused");
    Child server = tmuxServer();
    rig.start("xterm", "-e", "tmux", "-S", "tmux.sock", "attach");
    Await.until("the client", () -> !tmux("list-clients").isEmpty());
    rig.run("xdotool", "mousemove", "50", "50");
    poke("hidden");
    assertThat(fields(entry(1), "command", "place", "fate"))
        .containsExactly("hidden", "tmux work:1", "played");
    Await.pace(1200);
    poke("shown");
    assertThat(fields(entry(2), "command", "place", "fate"))
        .containsExactly("shown", "tmux work:0", "silent");
    assertThat(rig.run("bellctl", "focus")).isEqualTo("hidden in XTerm\n");
    Await.until("tmux to go there", () -> tmux("display", "-p", "#{window_index}").equals("1\n"));
    assertThat(rig.start("bellctl", "focus").fail(1)).contains("no window");
    tmux("split-window", "sleep 600");
    Await.pace(1200);
    poke("hidden");
    assertThat(fields(entry(3), "command", "place")).containsExactly("", "tmux work:1");
    rig.client("Other").takeFocus();
    server.signal("STOP");
    rig.run("xkbbell", "-w", rig.run("xdotool", "search", "--class", "xterm").strip());
    assertThat(fields(entry(4), "command", "fate")).containsExactly("", "played");
    server.signal("CONT");
    assertThat(agent.count(" rang ")).isEqualTo(4);
  }

  @Test
  void tmuxsOwnHookRingsWhereNoTerminalIsHeard() {
    Child agent = rig.xbelld("-nodisplay", "-output", "null");
    tmuxServer();
    tmux("set-hook", "-g", "alert-bell", "run-shell -b \"belfry-ring --class tmux\"");
    poke("hidden");
    agent.await("tmux (").await("played");
  }

  @Test
  void directoryVariesTheSignatureAndStaysOnThisMachine() {
    Monitor speaker = desktop();
    rig.xbelld("-signatures");
    Set<Double> tunes = new HashSet<>();
    for (String dir : List.of("web", "api")) {
      rig.write(dir + "/file", "");
      rig.run("-C", dir, "belfry-ring", "--", "true");
      Heard heard = speaker.next();
      tunes.add(Math.rint(heard.part(430, 520).hertz() / 20));
    }
    assertThat(tunes).hasSize(2);
    Child daemon = rig.soundd("--output", "null");
    rig.xbelld("-replace", "-server", "unix:run/belfry/soundd.ring");
    rig.run("-C", "web", "belfry-ring", "--", "true");
    assertThat(daemon.await("played").output()).doesNotContain("in web");
    assertThat(rig.run("bellctl", "history"))
        .contains("in web")
        .doesNotContain(Posix.hostName() + ",");
  }

  private Child tmuxServer() {
    Child server = rig.start("SHELL=/bin/sh", "tmux", "-S", "tmux.sock", "-D");
    Await.until("tmux", () -> Files.exists(rig.home.resolve("tmux.sock")));
    tmux(
        "new-session",
        "-d",
        "-s",
        "work",
        ringer("shown"),
        ";",
        "new-window",
        "-d",
        ringer("hidden"));
    return server;
  }

  private String tmux(String... words) {
    return rig.start(List.of("tmux", "-S", "tmux.sock"), words).succeed();
  }
}
