package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.DesktopSession;
import belfry.rig.DesktopSession.Kind;
import belfry.rig.Heard;
import belfry.rig.Monitor;
import belfry.rig.SoundServer;
import com.google.gson.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The bell that a desktop plays for a program. The user's alert sound is a tone, which the desktop
 * plays at its own level and Belfry at a lower one. So the level tells who played it.
 */
class CompositorBellIT extends EndToEnd {
  private static final int HERTZ = 600;
  private static final int MILLIS = 200;
  private static final double DESKTOPS_LEVEL = 0.5;
  private static final String LISTENING = "test -e $XDG_RUNTIME_DIR/belfry/silent-bell.wav";

  private DesktopSession session;
  private Monitor speaker;

  @Alone
  @Tag("booted")
  @ParameterizedTest
  @EnumSource(names = {"GNOME_43", "GNOME_48"})
  void setupHandsGnomesBellToTheRunningAgent(Kind kind) {
    logInToGnome(kind);
    session.run("xbelld >/mnt/agent.log 2>&1");
    assertRingsAt(DESKTOPS_LEVEL);
    assertThat(session.start("bellctl doctor").fail(1))
        .contains("FAIL  GNOME plays its own bell", "its BEL does not reach us");

    session.run("bellctl setup --yes gnome");
    awaitSilence();
    assertRingsAt(DEFAULT_LEVEL);
    assertThat(fields(awaitHistory(1).get(0), "origin", "command"))
        .containsExactly("compositor", "build");
    assertThat(session.start("bellctl doctor").fullOutput())
        .contains("ok    GNOME leaves its bell to the agent")
        .doesNotContain("its BEL does not reach us");

    session.start("xterm -e 'printf \"\\a\"; exec sleep 600'");
    assertHeardAt(DEFAULT_LEVEL);
    assertThat(fields(awaitHistory(2).get(1), "class")).containsExactly("XTerm");

    session.run("bellctl setup --undo");
    assertRingsAt(DESKTOPS_LEVEL);
    awaitHistory(2);
  }

  @Alone
  @Tag("booted")
  @Test
  void gnomesOwnBellSoundsWheneverNoAgentRuns() {
    logInToGnome(Kind.GNOME_48);
    session.run("bellctl setup --yes gnome");
    assertRingsAt(DESKTOPS_LEVEL);
    for (String end : List.of("bellctl stop", "kill -KILL $(cat agent.pid)")) {
      startAgent();
      assertRingsAt(DEFAULT_LEVEL);
      session.run(end);
      session.await("! " + LISTENING);
      assertRingsAt(DESKTOPS_LEVEL);
    }
    startAgent();
    assertRingsAt(DEFAULT_LEVEL);
    session.logInAgain();
    speaker = session.speaker();
    startTerminal("gnome-terminal --");
    assertRingsAt(DESKTOPS_LEVEL);
  }

  @Alone
  @Tag("booted")
  @Test
  void konsoleThatCanRunNoCommandIsHeard() {
    logIn(Kind.KWIN_6);
    session.run("mkdir .xbells; cp /mnt/tone.wav .xbells/build.wav; bellctl setup --yes konsole");
    startAgent();
    // Konsole rings only in a view that has once had the focus, which a key shows.
    session.start("konsole -e sh -c 'read -r _; exec ~/build'");
    Await.until(
        "a key to reach Konsole",
        () -> {
          session.press("Return");
          return session.start("test -e $XDG_RUNTIME_DIR/ready").status() == 0;
        });
    assertRingsAt(DEFAULT_LEVEL);
    assertThat(fields(awaitHistory(1).get(0), "origin")).containsExactly("compositor");
  }

  /** paplay stands in for libcanberra, which names its file to the server. */
  @ParameterizedTest
  @EnumSource(SoundServer.class)
  void eachOfSeveralQuickBellsIsSeenAtAServerThatStartsLateAndAgain(SoundServer kind) {
    rig.environment.put("XDG_DATA_DIRS", "/usr/share");
    rig.environment.put("GSETTINGS_BACKEND", "keyfile");
    rig.run("bellctl", "setup", "--yes", "gnome");
    quietAgent();
    Path link = rig.home.resolve(".local/share/sounds/belfry/bell-window-system.wav");
    for (int bells : new int[] {3, 6}) {
      Await.until("no silence without a server", () -> !Files.exists(link));
      Child server = kind.start(rig);
      Await.until("the silence", () -> Files.exists(link));
      rig.run(
          "sh",
          "-c",
          "for i in 1 2 3; do paplay --property=media.filename=\"$0\" \"$0\" & done; wait",
          link.toString());
      entry(bells);
      assertThat(history()).hasSize(bells);
      server.kill();
    }
  }

  private void logIn(Kind kind) {
    session = DesktopSession.logIn(rig, kind);
    speaker = session.speaker();
    rig.tone(session.shared.resolve("tone.wav").toString(), HERTZ, MILLIS);
    rig.write(
        session.shared.resolve("build").toString(),
        "#!/bin/bash\n: >$XDG_RUNTIME_DIR/ready\nwhile read -r; do printf '\\a'; done <>~/poke\n");
    session.run("mkfifo poke; install /mnt/build build");
  }

  /** The alert sound is chosen as GNOME's settings do it. */
  private void logInToGnome(Kind kind) {
    logIn(kind);
    session.run(
        """
        mkdir -p .local/share/sounds/__custom
        cd .local/share/sounds/__custom
        printf '[Sound Theme]\\nInherits=freedesktop\\nDirectories=.\\n' >index.theme
        ln -s /mnt/tone.wav bell-window-system.wav
        ln -s /mnt/tone.wav bell-terminal.wav
        gsettings set org.gnome.desktop.sound theme-name __custom
        """);
    startTerminal("gnome-terminal --");
  }

  private void startTerminal(String terminal) {
    session.start(terminal + " ~/build");
    session.await("test -e $XDG_RUNTIME_DIR/ready");
  }

  private void startAgent() {
    session.run("xbelld -pidfile ~/agent.pid >/mnt/agent.log 2>&1");
    awaitSilence();
  }

  /** The agent makes its link, and then has the server forget the audible bell. */
  private void awaitSilence() {
    session.await(LISTENING + " && ! pactl list short samples | grep bell");
  }

  private void assertRingsAt(double level) {
    session.run("echo >poke");
    assertHeardAt(level);
  }

  /** A second copy of the tone would make the sound louder or longer, or be the next sound. */
  private void assertHeardAt(double level) {
    Heard heard = speaker.next();
    heard.assertPitch(HERTZ);
    assertThat(heard.peak()).isBetween(0.8 * level, 1.2 * level);
    assertThat(heard.millis()).isLessThan(MILLIS + 20);
  }

  private List<JsonObject> awaitHistory(int bells) {
    session.await("test $(bellctl history --json | wc -l) -eq " + bells);
    return json(session.run("bellctl history --json"));
  }
}
