package belfry.rig;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/**
 * The real Claude Code and Codex, each in a tmux window. They have the rig's home, a made-up key,
 * and a network that holds only a mock model. The prompts are those of mock-model.js.
 */
public final class CodingAgents implements AutoCloseable {
  private static final String PROGRAMS =
      Objects.requireNonNullElse(
              System.getenv("BELFRY_CODING_AGENTS"), "/run-deploy-test-with--all")
          + "/node_modules/.bin";
  private static final Path MODEL = Path.of("src/test/resources/mock-model.js").toAbsolutePath();
  private static final String URL = "http://127.0.0.1:8080";

  private static final String CLAUDE_STATE =
      """
      {"hasCompletedOnboarding": true, "messageIdleNotifThresholdMs": 2000,
       "projects": {"%s": {"hasTrustDialogAccepted": true}}}""";
  private static final String CLAUDE_SETTINGS =
      """
      {"permissions": {"defaultMode": "default", "allow": ["Bash(sleep:*)", "Bash(claude:*)"]}}""";
  private static final String CODEX_SETTINGS =
      """
      model = "mock"
      model_provider = "mock"
      check_for_update_on_startup = false
      approval_policy = "on-request"
      notify = ["belfry-ring", "--hook", "codex"]
      features.default_mode_request_user_input = true
      model_providers.mock = {name = "mock", base_url = "%s/v1", wire_api = "responses"}
      [projects."%s"]
      trust_level = "trusted"
      """;

  private final Rig rig;
  private final Path project;
  private final Path network;

  public CodingAgents(Rig rig) {
    this.rig = rig;
    project = rig.home.resolve("app");
    // Without this, a wrong path would run a program of the machine's own.
    rig.run("test", "-x", PROGRAMS + "/claude", "-a", "-x", PROGRAMS + "/codex");
    rig.environment.merge("PATH", PROGRAMS, (path, own) -> own + ":" + path);
    rig.run("git", "init", "-q", project.toString());
    rig.write(".claude.json", CLAUDE_STATE.formatted(project));
    rig.write(".claude/settings.json", CLAUDE_SETTINGS);
    rig.write(".codex/config.toml", CODEX_SETTINGS.formatted(URL, project));
    rig.run("bellctl", "setup", "--yes", "claude", "codex");
    Child model =
        rig.start(
                List.of(
                    "LANG=C.UTF-8",
                    "SHELL=/bin/bash",
                    "ANTHROPIC_BASE_URL=" + URL,
                    "ANTHROPIC_AUTH_TOKEN=made-up",
                    "CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC=1"),
                "unshare",
                "-Urn",
                "sh",
                "-c",
                "ip link set lo up && tmux -S tmux.sock new -d -x 120 -y 40 sleep 600 && exec node $0",
                MODEL.toString())
            .await("listening");
    network = Rig.unchecked(() -> Files.readSymbolicLink(networkOf(model.pid())));
    rig.own(this);
  }

  /** A window that is ready for a prompt. */
  public Window start(String name, String... arguments) {
    Window window = run("exec " + name + " " + String.join(" ", arguments));
    if (name.equals("claude")) {
      window.passQuestion("Make auto mode", "Escape", "❯ No,", "? for shortcuts");
    } else {
      window.passQuestion("Hooks need review", "2", "› 2.", "mock default");
    }
    return window;
  }

  /** A window that runs a line of shell, and stays open. */
  public Window run(String line) {
    String script = line + "; echo all has run; exec sleep 600";
    return new Window(tmux("new-window", "-dPF", "#{pane_id}", "-c", project.toString(), script));
  }

  /** One tmux window. */
  public final class Window {
    private final String pane;

    private Window(String pane) {
      this.pane = pane;
    }

    public void prompt(String text) {
      tmux("send-keys", "-t", pane, "-l", text);
      await(text);
      // Codex takes an Enter that comes sooner for a part of a paste.
      Await.pace(300);
      press("Enter");
    }

    public void press(String key) {
      tmux("send-keys", "-t", pane, key);
    }

    public void await(String text) {
      Await.until(() -> text + " in:\n" + screen(), () -> screen().contains(text));
    }

    /** As a bell's place names it. */
    public String place() {
      return tmux("display", "-p", "-t", pane, "tmux #{session_name}:#{window_index}");
    }

    public long pid() {
      return Long.parseLong(tmux("display", "-p", "-t", pane, "#{pane_pid}"));
    }

    /** A program may drop a key that comes early, so Enter waits until the answer is chosen. */
    private void passQuestion(String question, String key, String chosen, String ready) {
      Await.until(
          () -> ready + " in:\n" + screen(),
          () -> {
            String screen = screen();
            if (screen.contains(question)) {
              press(screen.contains(chosen) ? "Enter" : key);
              Await.pace(500);
              return false;
            }
            return screen.contains(ready);
          });
    }

    private String screen() {
      return tmux("capture-pane", "-p", "-t", pane);
    }
  }

  private String tmux(String... words) {
    return rig.start(List.of("tmux", "-S", "tmux.sock"), words).succeed().strip();
  }

  /** Both programs leave processes of their own running. Only ours are in this network. */
  @Override
  public void close() {
    Await.until(
        "the coding agents to end",
        () -> {
          List<ProcessHandle> left = ProcessHandle.allProcesses().filter(this::isOurs).toList();
          left.forEach(ProcessHandle::destroyForcibly);
          return left.isEmpty();
        });
  }

  private boolean isOurs(ProcessHandle process) {
    try {
      return Files.readSymbolicLink(networkOf(process.pid())).equals(network);
    } catch (IOException endedOrAnothers) {
      return false;
    }
  }

  private static Path networkOf(long pid) {
    return Path.of("/proc/" + pid + "/ns/net");
  }
}
