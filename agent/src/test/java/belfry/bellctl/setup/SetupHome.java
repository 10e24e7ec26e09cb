package belfry.bellctl.setup;

import static belfry.bellctl.BellctlRun.bellctl;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.PrivateHome;
import belfry.bellctl.BellctlRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A private home for setup to change. Belfry's commands are stand-ins in its {@code bin}. */
final class SetupHome implements BeforeEachCallback, AfterEachCallback {
  static final Desk X = new Desk("belfry-ring", "xbelld", false);
  static final Desk WAYLAND = new Desk("belfry-ring", "xbelld", true);

  static final String CLAUDE = ".claude/settings.json";

  /** Each of these could lead setup to the real settings of whoever runs the tests. */
  private static final List<String> LEADING_OUT =
      List.of(
          "BELFRY_CONFIG",
          "CLAUDE_CONFIG_DIR",
          "CODEX_HOME",
          "COPILOT_HOME",
          "GEMINI_CLI_HOME",
          "KITTY_CONFIG_DIRECTORY",
          "XDG_CONFIG_HOME",
          "XDG_CURRENT_DESKTOP",
          "XDG_DATA_HOME",
          "XDG_STATE_HOME",
          "ZDOTDIR");

  private final PrivateHome home = new PrivateHome();

  @Override
  public void beforeEach(ExtensionContext test) throws Exception {
    home.beforeEach(test);
    LEADING_OUT.forEach(variable -> home.set(variable, null));
    home.set("SSH_CONNECTION", null);
    // Through the session's bus, gsettings would change the real settings of whoever runs the
    // tests.
    home.set("GSETTINGS_BACKEND", "keyfile");
    home.set("XDG_SESSION_TYPE", "x11");
    home.set("SHELL", "/bin/sh");
    home.set("XDG_CONFIG_DIRS", resolve("xdg").toString());
    home.set("PATH", resolve("bin") + ":/usr/bin:/bin");
    install("belfry-ring", "");
    install("xbelld", "");
    install("bellctl", "");
  }

  @Override
  public void afterEach(ExtensionContext test) throws Exception {
    try (Stream<Path> files = Files.walk(home.path())) {
      files
          .filter(file -> !Files.isSymbolicLink(file))
          .forEach(file -> file.toFile().setWritable(true));
    }
    home.afterEach(test);
  }

  /** Settings that a user might have, each of which is awkward in some way. */
  void liveIn() throws IOException {
    write(
        "dots/bashrc",
        "shopt -s extglob\ncase a in @(a|b)) ;; esac\nalias ssh='belfry-ring --ssh'");
    Files.createSymbolicLink(resolve(".bashrc"), Path.of("dots/bashrc"));
    write(".bash_profile", "export A=1\n");
    write(".zshrc", "setopt autocd\n");
    write(".tmux.conf", "set-hook -g alert-bell 'run-shell \"touch theirs\"'\n");
    write(".config/foot/foot.ini", "[main]\r\nterm=xterm\r\n");
    write(".config/sway/config", "bindsym Mod4+Return exec foot\n");
    write(".config/belfry/xbelld.conf", "\ufeff+Signatures\r\n");
    write(
        CLAUDE,
        """
        {
            "model": "é",
            "hooks": {"Stop": [{"hooks": [{"type": "command", "command": "say"}]}]}
        }
        """);
    setMode(CLAUDE, "rw-------");
    write(".gemini/settings.json", "{\n  // dark\n  \"theme\": \"x\"\n}");
    install("espeak-ng", "");
    // The real terminals are slow to tell their versions.
    install("alacritty", "echo alacritty 0.13.2");
    install("konsole", "echo konsole 22.12.3");
  }

  /** Runs {@code bellctl setup} with those words, which must succeed. Returns its output. */
  String setup(String words) {
    BellctlRun run = trySetup(words);
    assertThat(run.status()).as(run.toString()).isZero();
    return run.out();
  }

  BellctlRun trySetup(String words) {
    return bellctl(("setup " + words).split(" "));
  }

  /** Sets up every program, by name, which keeps setup from starting an agent. */
  String setupAll(String flag) {
    return setup(flag + " " + String.join(" ", Integrations.names()));
  }

  List<Need> needs(String program, Desk desk) {
    return Integrations.all().stream()
        .filter(row -> row.name().equals(program))
        .flatMap(row -> row.needs().apply(desk).stream())
        .toList();
  }

  /** The one thing that the program needs on X. */
  Need need(String program) {
    List<Need> needs = needs(program, X);
    assertThat(needs).hasSize(1);
    return needs.get(0);
  }

  /** Puts a shell script of that name first on the PATH. */
  void install(String program, String script) throws IOException {
    write("bin/" + program, "#!/bin/sh\n" + script + "\n");
    setMode("bin/" + program, "rwxr-xr-x");
  }

  /** Leaves on the PATH only what {@link #install} has put there. */
  void hideTheMachinesPrograms() {
    set("PATH", resolve("bin").toString());
  }

  void set(String variable, String value) {
    home.set(variable, value);
  }

  Path resolve(String file) {
    return home.path().resolve(file);
  }

  Path write(String file, String text) {
    return home.write(file, text);
  }

  String read(String file) throws IOException {
    return Files.readString(resolve(file));
  }

  void setMode(String file, String mode) throws IOException {
    Files.setPosixFilePermissions(resolve(file), PosixFilePermissions.fromString(mode));
  }

  /**
   * Each file's mode, and its bytes or its link's target. The state of Belfry and of gsettings is
   * left out.
   */
  Map<Path, String> snapshot() throws IOException {
    Map<Path, String> snapshot = new TreeMap<>();
    try (Stream<Path> files = Files.walk(home.path())) {
      for (Path file : files.toList()) {
        if (Stream.of("run", ".local", ".config/glib-2.0")
            .map(this::resolve)
            .noneMatch(file::startsWith)) {
          snapshot.put(file, describe(file));
        }
      }
    }
    return snapshot;
  }

  private static String describe(Path file) throws IOException {
    if (Files.isSymbolicLink(file)) {
      return "link to " + Files.readSymbolicLink(file);
    }
    String mode =
        PosixFilePermissions.toString(
            Files.getPosixFilePermissions(file, LinkOption.NOFOLLOW_LINKS));
    return Files.isDirectory(file) ? mode : mode + " " + Files.readString(file, ISO_8859_1);
  }
}
