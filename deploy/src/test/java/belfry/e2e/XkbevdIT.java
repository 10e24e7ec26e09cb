package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.Monitor;
import belfry.rig.Rig;
import belfry.rig.XlibClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Our xkbevd beside Debian's: the same rules and the same events must give the same results. */
class XkbevdIT extends EndToEnd {
  /** Text is compared between marks, since the original leaves stale text after an expansion. */
  private static final String RULES =
      """
      soundDirectory = "/sounds/"   // the first assignment wins
      soundCmd = "echo >>ran played"
      Bell() echo "<<default $D $v $p $d $c $i $w $n>>\\n"
      Bell(ImAlive) echo "alive\\n"
      BELL(Long) ECHO "<<$(device) $(volume) $(pitch) $(duration) $(class) $(id) $(window) $(name)>>\\n"
      Bell("Ignore") ignore  Bell(Nothing) none  Bell(Bare)
      Bell(Escapes) echo "<<\\t|\\0101 |\\q|\\\\|>>\\n"
      Bell(Print) printEvent
      Bell(Run) shell "echo >>ran shell $v $n #"
      Bell(Bang) "!echo >>ran bang"
      Bell(File) "ding.au"
      Bell(Sound1) sound "dong.au"
      Bell(Long) echo "<<hidden by the first>>\\n"
      AccessX(skpress) echo "<<$D $d $k $s $b $(detail) $(key) $(keycode) $(skdelay) $(bkdelay)>>\\n"
      AccessX(SKACCEPT) printEvent
      AccessX(skreject) echo "<<$d $k>>\\n"
      AccessX(skrelease) echo "<<$d $k>>\\n"
      Message() echo "<<the first default>>\\n"
      Message(hellothere) echo "<<$D $m $k $p $e $(message) $(key) $(keycode) $(press) $(event)>>\\n"
      Message() printEvent
      """;

  private static final Pattern RESULT =
      Pattern.compile("<<.*?>>|Xkb(BellNotify|AccessXNotify|ActionMessage) event.*\\n(    .*\\n)+");

  @Test
  void sameEventsGiveTheOriginalsResults() {
    rig.xvfb();
    bindMessages();
    Path rules = rig.write("rules", RULES);
    rig.write("theirs/ran", "");
    rig.write("ours/ran", "");
    Child theirs =
        rig.start("-C", "theirs", "stdbuf", "-o0", "/usr/bin/xkbevd", "-cfg", rules.toString())
            .await("alive");
    Child ours =
        rig.start("-C", "ours", "xkbevd", "-cfg", rules.toString(), "-output", "null")
            .await("alive");
    XlibClient client = rig.client("App");

    client.bell(30);
    for (String name : List.of("Long", "long", "Ignore", "Nothing", "Bare", "Escapes", "Print")) {
      client.namedBell(name, client.window());
    }
    client.eventOnlyBell("Print");
    int commands = 0;
    for (String name : List.of("Run", "Bang", "File", "Sound1")) {
      client.namedBell(name, 0);
      int expected = ++commands;
      Await.until(
          "the command for " + name,
          () -> ran("ours").size() == expected && ran("theirs").size() == expected);
    }
    rig.run("xdotool", "key", "F1", "F2");
    client.setControls(XlibClient.SLOW_KEYS, true);
    rig.run("xdotool", "keydown", "38", "sleep", "0.7", "keyup", "38", "key", "39");
    client.namedBell("Last", 0);

    assertThat(results(ours.await("Last>>")))
        .hasSizeGreaterThan(14)
        .isEqualTo(results(theirs.await("Last>>")));
    assertThat(ours.output())
        .contains(
            "SKPress 38", "SKRelease 38", "SKReject 39", "skaccept", "hellot", "XkbActionMessage");
    assertThat(ran("ours"))
        .containsExactly("shell 50 Run", "bang", "played /sounds/ding.au", "played /sounds/dong.au")
        .isEqualTo(ran("theirs"));
  }

  @Test
  void doesWhatTheOriginalOnlyDocuments() {
    rig.xvfb();
    rig.write(
        ".xkb/xkbevd.cf",
        "Bell() ignore Bell(ImAlive) echo \"alive\\n\"\nSlowKey() echo \"other $d\\n\"\nAccessX(press) echo \"press $$$k$s\\n\" unused = word");
    Child ours = rig.start("xkbevd", "-output", "null").await("alive");
    rig.client().setControls(XlibClient.SLOW_KEYS, true);
    rig.run("xdotool", "keydown", "38", "sleep", "0.7", "keyup", "38");
    ours.await("press $38300")
        .await("other SKAccept")
        .await("other SKRelease")
        .await("xkbevd.cf:3:38: expected soundDirectory or soundCmd");
  }

  @Alone
  @Test
  void soundGoesThroughTheDaemonFromTheBackground() throws IOException {
    Monitor speaker = desktop();
    rig.tone("../clips/ss/ting.aiff", 1200, 100);
    rig.write("rules", "soundDir = \"/overridden/\" Bell(ImAlive) ignore Bell() \"ss/ting.aiff\"");
    rig.run("sh", "-c", "xkbevd -bg -s -d $DISPLAY -sd clips -cfg - -pidfile pid <rules");
    rig.own(
        ProcessHandle.of(Long.parseLong(Files.readString(rig.home.resolve("pid")).strip()))
                .orElseThrow()
            ::destroyForcibly);
    rig.client().bell(0);
    speaker.next().assertTone(1200, 0.25, 100);
  }

  private void bindMessages() {
    rig.write(
        "keymap",
        """
        xkb_keymap {
          xkb_keycodes { include "evdev" }; xkb_types { include "complete" }; xkb_compat { include "complete" };
          xkb_symbols { include "pc+us"
            replace key <FK01> { [ F1 ], actions[1] = [ ActionMessage(report=all, data="hellot") ] };
            replace key <FK02> { [ F2 ], actions[1] = [ ActionMessage(report=press, genKeyEvent, data="other") ] };
          };
        };
        """);
    rig.run("xdotool", "key", "a");
    rig.run("xkbcomp", "-w0", "keymap", rig.display());
  }

  private List<String> ran(String who) {
    return Rig.unchecked(() -> Files.readAllLines(rig.home.resolve(who + "/ran")));
  }

  /** Each client has serial numbers of its own. */
  private static List<String> results(Child program) {
    return RESULT
        .matcher(program.output())
        .results()
        .map(result -> result.group().replaceFirst("serial \\d+", "serial"))
        .toList();
  }

  @Alone
  @Test
  void realFileWithNoSoundCommandPlaysThoughTheBellIsOff() {
    Monitor speaker = desktop();
    rig.tone("../ding.wav", 1200, 100);
    rig.write(".xkb/xkbevd.cf", "Bell(ImAlive) echo \"alive\\n\"\nBell() \"~/ding.wav &\"");
    rig.run("xset", "-b");
    rig.start("xkbevd").await("alive");
    rig.client().bell(0);
    speaker.next().assertTone(1200, 0.25, 100);
  }
}
