package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.Text;
import belfry.common.posix.Posix;
import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.ControlClient;
import belfry.rig.Dunst;
import belfry.rig.Heard;
import belfry.rig.Monitor;
import belfry.rig.RawAgent;
import belfry.rig.Rig;
import belfry.rig.SoundServer;
import belfry.rig.XlibClient;
import belfry.v1.BellEvent;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Bells only when they matter, bells that are spoken or shown, and choosing sounds. */
@Tag("slow")
class AttentionIT extends EndToEnd {
  private static final String RULES = ".config/belfry/rules.cf";

  @Test
  void ruleKnowsWhenTheUserIsAway() {
    rig.write(RULES, "Bell(Away, away=2s) volume 90\n");
    Child agent = quietAgent();
    XlibClient client = rig.client("App");
    rig.run("xdotool", "mousemove_relative", "1", "1");
    client.namedBell("Away", 0);
    assertThat(fields(entry(1), "decided_by")).containsExactly("");
    Await.pace(2100);
    client.namedBell("Away", 0);
    agent.await("played built-in (rules.cf:1)");
  }

  @Test
  void serverThatWasBusyAtTheFirstAskingStillTellsWhenTheUserIsAway() {
    // The class keeps the agent's own rehearsals from asking first.
    rig.write(RULES, "Bell(class=Probe, away=1s) volume 90\n");
    Child agent = quietAgent();
    rig.client()
        .whileGrabbed(
            () -> {
              rig.run("belfry-ring", "--class", "Probe", "--kind", "done");
              agent.await("[done]");
            });
    Await.until(
        "the rule",
        () -> {
          rig.run("belfry-ring", "--class", "Probe");
          return agent.count("(rules.cf:1)") > 0;
        });
  }

  @Test
  void muteThatSparesTheKeyboardHoldsEveryOtherBell() {
    rig.write(
        RULES,
        "soundCmd = \"echo sounded\"\nBell(Run, muted=no) shell \"true\"\nBell(File) \"ding\"\n");
    Child agent = quietAgent();
    XlibClient client = rig.client("App");
    client.namedBell("Run", 0);
    agent.await("ran a command (rules.cf:2)");

    assertThat(rig.run("bellctl", "mute", "--except", "keyboard")).contains("except the keyboard");
    client.namedBell("Run", 0);
    client.namedBell("File", 0);
    agent.await("Run at 50%: dropped: muted").await("File at 50%: dropped: muted");
    client.setControls(XlibClient.STICKY_KEYS, true);
    rig.run("xdotool", "key", "Shift_L");
    assertThat(agent.await("played tones of StickyLatch").output()).doesNotContain("sounded");
  }

  @Test
  void agentsOwnHistoryLeavesOutWhatEveryLineWouldSay() {
    quietAgent();
    rig.client("App").bell(0);
    entry(1);
    assertThat(rig.run("bellctl", "history"))
        .contains("App")
        .doesNotContain("embedded", " on " + Posix.hostName());
  }

  @Alone
  @ParameterizedTest
  @EnumSource(SoundServer.class)
  void onlyARealUseOfTheMicrophoneHoldsBells(SoundServer server) {
    server.start(rig);
    rig.run(
        "pactl", "load-module", "module-remap-source", "master=speaker.monitor", "source_name=mic");
    Monitor speaker = Monitor.of(rig);
    rig.tone("default.wav", 900, 100);
    rig.start(
        "sh",
        "-c",
        "exec parec -d mic --rate=8000 --property=application.id=org.PulseAudio.pavucontrol >/dev/null");
    Await.until(
        "the meter", () -> rig.run("pactl", "list", "source-outputs").contains("pavucontrol"));
    rig.soundd("--quiet-in-calls");
    assertThat(rig.run("bellctl", "ring")).contains("played");
    speaker.next().assertPitch(900);
    ControlClient control = ControlClient.ofSoundd(rig);
    try (Child call = rig.start("sh", "-c", "exec parec -d mic >/dev/null")) {
      Await.until(() -> "the call: " + call, () -> control.status().getInCall());
      assertThat(rig.run("bellctl", "ring")).contains("in a call");
    }
    Await.until("its end", () -> !control.status().getInCall());

    rig.start(
        "sh",
        "-c",
        "exec parec -d mic --property=application.process.binary=\"o'b %s\" >/dev/null");
    Await.until("the recording", () -> control.status().getInCall());
    assertThat(cure()).contains("since o_b__s records");
    assertThat(rig.run("bellctl", "ring")).contains("played");
    rig.start("sh", "-c", "exec parec -d mic >/dev/null");
    Await.until("a call beside it", () -> control.status().getInCall());
  }

  @Alone
  @Test
  void speechFollowsTheSoundAtTheBellsVolume() {
    Monitor speaker = desktop();
    rig.tone("failed.wav", 3000, 20);
    noteWhatIsSaid();
    rig.xbelld("-speak");
    rig.run("-C", "bin", "belfry-ring", "--command=make", "--kind=failed", "--title=private");
    Heard heard = speaker.next();
    heard.part(0, 20).assertPitch(3000);
    heard = heard.millis() < 100 ? speaker.next() : heard;
    assertThat(heard.spanMillis()).isBetween(300, 2000);
    assertThat(heard.peak()).isBetween(0.05, 0.25);
    assertThat(saidUpTo("bin")).containsExactly("make failed in bin");
  }

  @Test
  void mutedBellIsNotSpoken() {
    noteWhatIsSaid();
    Child agent = quietAgent("-speak");
    rig.run("bellctl", "mute");
    rig.run("belfry-ring", "--command", "hushed");
    agent.await("muted");
    rig.run("bellctl", "unmute");
    rig.run("-C", "bin", "belfry-ring", "--command=make", "--kind=failed");
    assertThat(saidUpTo("bin")).containsExactly("make failed in bin");
  }

  @Test
  void ruleChoosesWhatIsSaid() {
    noteWhatIsSaid();
    rig.write(RULES, "Bell(class=Mail) silence say \"mail from $(title)\"");
    Child agent = quietAgent("-speak");
    rig.run("belfry-ring", "--class", "Mail", "--title", "Ann");
    agent.await("silent, spoken");
    assertThat(saidUpTo("Ann")).containsExactly("mail from Ann");
  }

  @Test
  void daemonSaysWhichMachineRang() {
    noteWhatIsSaid();
    rig.soundd("--output", "null");
    rig.own(RawAgent.plain("unix:" + rig.home + "/run/belfry/soundd.ring", "tower"))
        .ringAndWait(BellEvent.newBuilder().setCommand("make").setKind("done").setSpeechGain(1));
    assertThat(saidUpTo("done")).containsExactly("tower, make done");
  }

  @Test
  void doctorSaysWhenNoNotificationCanBeShown() {
    rig.sessionBus();
    quietAgent("-notify");
    assertThat(rig.start("bellctl", "doctor").fail(1)).contains("no notification can be shown");
  }

  @Test
  void notificationShowsWhoRangAsText() {
    Child dunst = startDunstAndAgent();
    rig.client("App").set("WM_NAME", "<b>R&D</b>").bell(0);
    dunst.await("summary: 'App'").await("&lt;b&gt;R&amp;D&lt;/b&gt;");
  }

  @Test
  void repeatReplacesItsNotification() {
    Child dunst = startDunstAndAgent();
    XlibClient client = rig.client("App");
    client.bell(0);
    dunst.await("summary: 'App'");
    client.set("WM_NAME", "again").bell(0);
    dunst.await("body: 'again'");
    assertThat(rig.run("dunstctl", "count", "displayed").strip()).isEqualTo("1");
  }

  @Test
  void questionsNotificationIsUrgentUntilItsJobMovesOn() {
    Child dunst = startDunstAndAgent();
    rig.run("belfry-ring", "--command", "deploy", "--kind", "attention");
    dunst.await("summary: 'deploy needs attention").await("urgency: CRITICAL");
    rig.run("bellctl", "dismiss");
    Await.until(
        "no notification", () -> rig.run("dunstctl", "count", "displayed").strip().equals("0"));
  }

  @Test
  void clickOnANotificationRaisesItsWindow() {
    Child dunst = startDunstAndAgent();
    startOpenbox();
    XlibClient client = rig.client("App");
    awaitActive(rig.client("Other"));
    client.bell(0);
    dunst.await("summary: 'App'");
    rig.run("dunstctl", "action");
    awaitActive(client);
  }

  @Test
  void latchedKeyIsNamedInANotification() {
    Child dunst = startDunstAndAgent();
    rig.client().setControls(XlibClient.STICKY_KEYS, true);
    rig.run("xdotool", "key", "Control_L");
    dunst.await("Control latched");
  }

  @Test
  void focusGoesToEachWindowThatRangUnseenEvenOnAnotherWorkspace() {
    Child agent = quietAgent("-flash");
    startOpenbox();
    XlibClient far = rig.client("Far");
    awaitActive(far);
    XlibClient near = rig.client("Near");
    awaitActive(near);
    rig.run("xdotool", "set_desktop_for_window", Long.toString(far.window()), "1");
    Await.until(
        "the move", () -> rig.run("xwininfo", "-id", Long.toString(far.window())).contains("IsUn"));
    far.bell(0);
    assertThat(agent.await("Far (").output()).doesNotContain("flashed");
    near.bell(0);
    agent.await("flashed");
    assertThat(rig.run("bellctl", "focus")).isEqualTo("Far\n");
    awaitActive(far);
  }

  @Alone
  @Test
  void assignPlaysTheNewSound() {
    Monitor speaker = desktop();
    makeSoundsToAssign();
    rig.xbelld();
    rig.run("bellctl", "assign", "vim", "complete");
    speaker.next().assertTone(1100, DEFAULT_LEVEL, 100);
    rig.run("bellctl", "assign", "vim", "my ding.flac");
    speaker.next().assertTone(700, DEFAULT_LEVEL, 100);
  }

  @Test
  void assignLosesNoFile() {
    makeSoundsToAssign();
    quietAgent();
    assertThat(rig.run("bellctl", "assign", "vim", "complete")).contains("VIM.au.~1~");
    assertThat(rig.run("bellctl", "sounds")).containsPattern("complete +theme +vim, done");
    assertThat(rig.start("bellctl", "assign", "vim", ".asoundrc").fail(1))
        .contains("not a sound file");
    rig.start("bellctl", "assign", "../vim", "complete").fail(1);
    rig.run("bellctl", "assign", "vim", "my ding.flac");
    assertThat(rig.sounds.toFile().list())
        .containsExactlyInAnyOrder("VIM.au.~1~", "vim.wav.~1~", "vim.flac", ".assignments");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0|played built-in failed, spoken",
        "1|silent, flashed, notified",
        "2|played built-in failed, flashed",
        "3|played built-in failed"
      })
  void eachSetUpOfTheAccessibilityPageWorksWhole(int section, String result) {
    desktop();
    Dunst.start(rig);
    String text =
        Text.read(Rig.DIST.resolve("share/doc/accessibility.md")).split("\n## ")[section + 1];
    rig.write(
        ".config/belfry/xbelld.conf",
        text.lines().filter(line -> line.startsWith("    ")).collect(Collectors.joining("\n")));
    Child agent = rig.xbelld();
    rig.run("belfry-ring", "--kind", "failed");
    agent.await("[failed]");
    assertThat(agent.output()).contains(result).doesNotContain("warning");
    rig.run("bellctl", "doctor");
  }

  private void awaitActive(XlibClient client) {
    Await.until(
        "the focus",
        () ->
            rig.start("xdotool", "getactivewindow")
                .fullOutput()
                .strip()
                .equals(Long.toString(client.window())));
  }

  private void startOpenbox() {
    rig.start("XDG_DATA_DIRS=/usr/share", "openbox", "--startup", "echo managing")
        .await("managing");
  }

  private void makeSoundsToAssign() {
    rig.write("share/sounds/freedesktop/index.theme", "[Sound Theme]\nDirectories=stereo\n");
    rig.tone("../share/sounds/freedesktop/stereo/complete.wav", 1100, 100);
    rig.tone("VIM.au", 500, 100);
    rig.tone("../my ding.flac", 700, 100);
  }

  /** Puts a script in front of espeak-ng that keeps each phrase. */
  private void noteWhatIsSaid() {
    rig.write("said", "");
    script("bin/espeak-ng", "tee -a " + rig.home + "/said | /usr/bin/espeak-ng \"$@\"");
    rig.environment.merge("PATH", rig.home + "/bin", (path, own) -> own + ":" + path);
  }

  private List<String> saidUpTo(String lastWord) {
    Path said = rig.home.resolve("said");
    Await.until("the word " + lastWord, () -> Text.read(said).endsWith(lastWord + "\n"));
    return Text.read(said).lines().toList();
  }

  private Child startDunstAndAgent() {
    rig.xvfb();
    Child dunst = Dunst.start(rig);
    quietAgent("-notify", "-locktones");
    return dunst;
  }
}
