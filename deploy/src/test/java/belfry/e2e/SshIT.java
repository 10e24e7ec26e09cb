package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.FarMachine;
import belfry.rig.Monitor;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** belfry-ring --ssh, against a real sshd. */
@Tag("slow")
class SshIT extends EndToEnd {
  private static final String COPY = "~/.local/bin/belfry-ring";

  /** As on Debian. */
  private static final String VARIABLES = "AcceptEnv LANG LC_*";

  private FarMachine far;

  @Alone
  @ParameterizedTest
  @ValueSource(strings = {VARIABLES, ""})
  void everyLoginsCommandIsHeard(String sshd) {
    Monitor speaker = desktop();
    rig.tone("failed.wav", 700, 100);
    rig.xbelld();
    boot(sshd);
    for (int login = 1; login <= 3; login++) {
      rig.start("belfry-ring", "--ssh", "far", COPY + " -- false").fail(1);
      speaker.next().assertPitch(700);
      assertThat(fields(entry(login), "command", "kind", "host", "place"))
          .containsExactly("false", "failed", "far", "ssh far");
    }
  }

  @Test
  void busyboxHostThatPassesNoVariableIsHeard() {
    quietAgent();
    far = FarMachine.withBusybox(rig);
    rig.run("belfry-ring", "--ssh-install", "far");
    assertThat(rig.start("belfry-ring", "--ssh", "-tt", "far", COPY + " -- false").fail(1))
        .doesNotContain("\007");
    assertThat(fields(entry(1), "command", "kind", "place"))
        .containsExactly("false", "failed", "ssh far");
  }

  /** Its curl starts late, as on a busy machine. */
  @ParameterizedTest
  @ValueSource(strings = {"-T", "-tt"})
  void loginOfOneCommandLastsUntilItsBellIsSent(String tty) {
    quietAgent();
    boot(VARIABLES);
    far.run("echo 'sleep 0.6; exec /usr/bin/curl \"$@\"' >curl; chmod +x curl");
    rig.start("belfry-ring", "--ssh", tty, "far", "PATH=~:$PATH " + COPY + " -- false").fail(1);
    assertThat(fields(entry(1), "command")).containsExactly("false");
  }

  @ParameterizedTest
  @ValueSource(strings = {VARIABLES, ""})
  void noSocketPilesUp(String sshd) {
    quietAgent();
    boot(sshd);
    for (int login = 1; login <= 3; login++) {
      rig.start("belfry-ring", "--ssh", "far", COPY + " -- false").fail(1);
      entry(login);
    }
    Await.until("the stale sockets to go", () -> far.sockets().size() <= 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {VARIABLES, ""})
  void twoLoginsAtOnceEachHaveTheirOwnTerminal(String sshd) {
    quietAgent("-unfocused");
    boot(sshd);
    assertEachHasItsTerminal();
  }

  @ParameterizedTest
  @ValueSource(strings = {"no", "20"})
  void loginsThatShareAConnectionEachHaveTheirOwnTerminal(String persist) {
    quietAgent("-unfocused");
    boot(VARIABLES);
    assertEachHasItsTerminal(
        "-oControlMaster=auto",
        "-oControlPath=" + rig.home + "/master",
        "-oControlPersist=" + persist);
  }

  @ParameterizedTest
  @ValueSource(strings = {VARIABLES, ""})
  void farTmuxFollowsANewLoginAfterADroppedLink(String sshd) {
    quietAgent("-unfocused");
    boot(sshd);
    Child old = login("old", "tmux new -s work '" + ringsWhenPoked("build") + "'");
    far.await("test -p build");
    long ssh = ProcessHandle.of(old.pid()).orElseThrow().children().findAny().orElseThrow().pid();
    Child.signal(ssh, "STOP");
    rig.own(() -> Child.signal(ssh, "KILL"));
    // tmux keeps the time of a client's activity in seconds.
    Await.pace(1100);
    login("new", "tmux attach");
    far.await("test $(tmux list-clients | wc -l) = 2");
    far.run("echo >build");
    assertThat(fields(entry(1), "title", "decided_by")).containsExactly("new", "-unfocused");
    far.run("tmux new-window; echo >build");
    assertThat(fields(entry(2), "title", "fate")).containsExactly("new", "played");
  }

  @Test
  void jobThatOutlivesItsLoginRingsThroughTheNext() {
    quietAgent("-unfocused");
    boot(VARIABLES);
    rig.run("belfry-ring", "--ssh", "far", "tmux new -d '" + ringsWhenPoked("build") + "'");
    login("next", "touch up; sleep 600");
    far.await("test -p build -a -f up");
    far.run("echo >build");
    assertThat(fields(entry(1), "command", "fate")).containsExactly("build", "played");
  }

  @Test
  void installedHookRingsForALongCommand() {
    quietAgent();
    boot(VARIABLES);
    far.run("echo 'export BELFRY_LONG=0.2s' >>.profile");
    Child shell = rig.start("belfry-ring", "--ssh", "-tt", "far").await("$ ");
    shell.send("sleep 0.5");
    assertThat(fields(entry(1), "command", "kind", "host")).containsExactly("sleep", "done", "far");
  }

  @Test
  void anotherUserCanNeitherRingNorCatch() {
    quietAgent();
    boot("");
    rig.run("belfry-ring", "--ssh-install", "bob@far");
    rig.start(
            "ssh", "bob@far", "socat -d -d UNIX-LISTEN:/tmp/belfry-00.ring,mode=777 CREATE:caught")
        .await("listening");
    rig.start("ssh", "far", "tmux new -d '" + COPY + "; touch rang'").succeed();
    far.await("test -f rang");
    assertThat(rig.run("ssh", "bob@far", "ls; rm /tmp/belfry-00.ring")).doesNotContain("caught");

    rig.start("belfry-ring", "--ssh", "far", "echo up; sleep 600").await("up");
    rig.start("ssh", "bob@far", "BELFRY_SOCKET=/tmp/" + far.sockets().get(0) + " " + COPY).fail(1);
    assertThat(rig.run("bellctl", "history", "--json")).isEmpty();
  }

  @Test
  void plainLoginKeepsItsOwnBelBesideAnotherLoginsForward() {
    quietAgent();
    boot("");
    rig.start("belfry-ring", "--ssh", "far", "echo up; sleep 600").await("up");
    assertThat(rig.run("ssh", "-tt", "far", COPY + " -- true")).contains("\007");
  }

  @Test
  void hostThatRefusesForwardsGivesAPlainLogin() {
    quietAgent();
    boot("DisableForwarding yes");
    assertThat(
            rig.start(
                    "belfry-ring",
                    "--ssh",
                    "-tt",
                    "-oExitOnForwardFailure=yes",
                    "far",
                    COPY + " -- sh -c 'exit 7'")
                .fail(7))
        .contains("\007");
    rig.start(
            "belfry-ring",
            "--ssh",
            "-oExitOnForwardFailure=yes",
            "-R",
            "9:localhost:9",
            "far",
            "true")
        .fail(255);
  }

  @Test
  void hostThatRefusesForwardsStillSharesItsConnection() {
    quietAgent();
    far = new FarMachine(rig, "DisableForwarding yes");
    assertThat(Stream.generate(() -> runShared("echo $SSH_CONNECTION")).limit(3).distinct())
        .hasSize(1);
  }

  @Alone
  @Test
  void noSocketPilesUpOnASharedConnection() {
    quietAgent();
    boot(VARIABLES);
    for (int login = 1; login <= 4; login++) {
      runShared(COPY + " --command login" + login);
      assertThat(fields(entry(login), "command")).containsExactly("login" + login);
    }
    Await.until("the stale sockets to go", () -> far.sockets().size() <= 1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "-V",
        "-G far",
        "far -G",
        "-Q cipher",
        "-O check far",
        "-Z far",
        "far exit 3",
        "-- far echo -G"
      })
  void answersAsSshDoes(String arguments) {
    quietAgent();
    far = new FarMachine(rig);
    Child plain = rig.start("sh", "-c", "ssh " + arguments);
    Child ours = rig.start("sh", "-c", "belfry-ring --ssh " + arguments);
    assertThat(ours.fullOutput()).isEqualTo(plain.fullOutput());
    assertThat(ours.status()).isEqualTo(plain.status());
  }

  @Test
  void focusNamesAHiddenPaneOfAFarTmux() {
    quietAgent();
    boot(VARIABLES);
    far.run("tmux new -d -s work 'sleep 600'");
    login("one", "tmux attach");
    far.await("tmux list-clients | grep -q .");
    far.run("tmux new-window -d '" + COPY + " --command make --kind failed; sleep 600'");
    entry(1);
    assertThat(rig.start("bellctl", "focus").fail(1)).contains("it is in tmux work:1\n");
    assertThat(rig.run("bellctl", "waiting")).contains("make failed");
  }

  private void assertEachHasItsTerminal(String... options) {
    for (String name : List.of("one", "two")) {
      login(name, ringsWhenPoked(name), options);
      far.await("test -p " + name);
    }
    far.run("echo >two");
    assertThat(fields(entry(1), "title", "place", "decided_by"))
        .containsExactly("two", "ssh far", "-unfocused");
    far.run("echo >one");
    assertThat(fields(entry(2), "title", "fate")).containsExactly("one", "played");
    rig.run("bellctl", "focus");
    Await.until(
        "the focus", () -> rig.run("xdotool", "getwindowfocus", "getwindowname").equals("one\n"));
  }

  private String runShared(String command) {
    return rig.run(
        "belfry-ring",
        "--ssh",
        "-oControlMaster=auto",
        "-oControlPath=" + rig.home + "/master",
        "-oControlPersist=30",
        "far",
        command);
  }

  private void boot(String sshd) {
    far = new FarMachine(rig, sshd);
    rig.run("belfry-ring", "--ssh-install", "far");
  }

  /** In an xterm of that title, which gets the focus. */
  private Child login(String title, String command, String... options) {
    Child xterm =
        rig.start(
            Stream.concat(
                    Stream.of("xterm", "-T", title, "-e", "belfry-ring", "--ssh", "-t"),
                    Stream.of(options))
                .toList(),
            "far",
            command);
    rig.run(
        "xdotool",
        "search",
        "--sync",
        "--onlyvisible",
        "--name",
        "^" + title + "$",
        "windowfocus",
        "--sync");
    return xterm;
  }

  private static String ringsWhenPoked(String name) {
    return "mkfifo %1$s; while read -r go <&3; do %2$s --command %1$s --kind done; done 3<>%1$s"
        .formatted(name, COPY);
  }
}
