package belfry.bellctl.setup;

import static java.util.Objects.requireNonNull;

import belfry.common.Text;
import belfry.common.paths.UserPaths;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Where each coding agent keeps its hooks, and which of its events belfry-ring must hear of. */
final class CodingAgentHooks {
  private static final String PURPOSE = "ring when it is done, fails or asks";
  static final String HOOKED = "belfry-ring.*--hook";
  private static final String RESTART = "start it again";
  private static final int TIMEOUT_SECONDS = 5;

  private CodingAgentHooks() {}

  static List<Integration> all() {
    Path home = UserPaths.home();
    return List.of(
        agent(
            "claude",
            UserPaths.variable("CLAUDE_CONFIG_DIR").orElse(home.resolve(".claude")),
            CodingAgentHooks::claude,
            RESTART),
        agent(
            "codex",
            UserPaths.variable("CODEX_HOME").orElse(home.resolve(".codex")),
            CodingAgentHooks::codex,
            RESTART + ", and trust the hooks when it asks"),
        agent(
            "gemini",
            UserPaths.variable("GEMINI_CLI_HOME").orElse(home).resolve(".gemini"),
            CodingAgentHooks::gemini,
            RESTART),
        agent(
            "copilot",
            UserPaths.variable("COPILOT_HOME").orElse(home.resolve(".copilot")),
            CodingAgentHooks::copilot,
            RESTART),
        agent(
            "opencode",
            UserPaths.allConfig().resolve("opencode"),
            CodingAgentHooks::opencode,
            RESTART),
        agent("aider", home.resolve(".aider.conf.yml"), CodingAgentHooks::aider, RESTART));
  }

  /**
   * {@code settings} is its directory or its file, by which one that is run through npx is found
   * too.
   */
  private static Integration agent(
      String name, Path settings, BiFunction<Desk, Path, List<Need>> needs, String afterwards) {
    return new Integration(
        name,
        Set.of(name),
        () -> Integration.isInstalled(name) || Files.exists(settings),
        desk -> needs.apply(desk, settings),
        desk -> false,
        afterwards);
  }

  private static List<Need> claude(Desk desk, Path directory) {
    Path file = directory.resolve("settings.json");
    List<Need> needs =
        hooks(
            file,
            entry(command(desk, "claude"), TIMEOUT_SECONDS),
            "Stop StopFailure PermissionRequest Notification UserPromptSubmit PostToolUse PostToolUseFailure");
    if (SettingsFiles.has(file, "\"disableAllHooks\"\\s*:\\s*true")) {
      needs.add(
          new Need(
              PURPOSE,
              file,
              new Advice("it turns every hook off; remove", "\"disableAllHooks\": true")));
    }
    return needs;
  }

  /** Codex allows a timeout of at most three seconds for an Interrupt hook. */
  private static List<Need> codex(Desk desk, Path directory) {
    Path config = directory.resolve("config.toml");
    List<Need> needs =
        SettingsFiles.has(config, "\\bcommand *=.*" + HOOKED)
            ? new ArrayList<>()
            : hooks(
                directory.resolve("hooks.json"),
                entry(command(desk, "codex"), 3),
                "Stop PermissionRequest PreToolUse:request_user_input UserPromptSubmit PostToolUse Interrupt");
    needs.addAll(secondBell(config, "^(notify.*|[\"'][^\"']*)belfry-ring"));
    return needs;
  }

  /** Gemini CLI's timeouts are in milliseconds. */
  private static List<Need> gemini(Desk desk, Path directory) {
    Map<String, Object> entry = entry(command(desk, "gemini"), TIMEOUT_SECONDS * 1000);
    entry.put("name", "belfry");
    return hooks(
        directory.resolve("settings.json"), entry, "AfterAgent Notification BeforeAgent AfterTool");
  }

  private static List<Need> copilot(Desk desk, Path directory) {
    String entry =
        "[{\"type\": \"command\", \"bash\": \""
            + command(desk, "copilot")
            + "\", \"timeoutSec\": "
            + TIMEOUT_SECONDS
            + "}]";
    String file =
        Stream.of("Stop", "ErrorOccurred", "Notification", "UserPromptSubmit", "PostToolUse")
            .map(event -> "  \"" + event + "\": " + entry)
            .collect(Collectors.joining(",\n", "{\"version\": 1, \"hooks\": {\n", "\n}}\n"));
    return Need.unless(
        HOOKED, PURPOSE, directory.resolve("hooks/belfry.json"), new AddedFile(file));
  }

  private static List<Need> opencode(Desk desk, Path directory) {
    try (InputStream plugin =
        requireNonNull(CodingAgentHooks.class.getResourceAsStream("opencode.js"))) {
      return Need.unless(
          HOOKED,
          PURPOSE,
          directory.resolve("plugins/belfry.js"),
          new AddedFile(Text.read(plugin).replace("belfry-ring", desk.ring())));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<Need> aider(Desk desk, Path file) {
    String on = "notifications: true";
    String command = "notifications-command: \"" + command(desk, "aider") + "\"";
    Addition addition;
    if (SettingsFiles.has(file, "^notifications([-_]command *:| *: *false)")) {
      addition = new Advice("it has notifications of its own; in their place put", on, command);
    } else {
      addition =
          new AddedLines(
              Syntax.YAML,
              SettingsFiles.has(file, "^notifications *:")
                  ? List.of(command)
                  : List.of(on, command));
    }
    return Need.unless(HOOKED, PURPOSE, file, addition);
  }

  /**
   * A shell's "not found" would be shown to the user, and Gemini CLI would take it for an order to
   * try again.
   */
  private static String command(Desk desk, String agent) {
    return desk.ring() + " --hook " + agent + " 2>/dev/null || true";
  }

  private static Map<String, Object> entry(String command, int timeout) {
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("type", "command");
    entry.put("command", command);
    entry.put("timeout", timeout);
    return entry;
  }

  private static List<Need> hooks(Path file, Map<String, Object> entry, String events) {
    AddedHooks hooks =
        AddedHooks.lackedBy(
            SettingsFiles.contents(file),
            String.valueOf(entry.get("command")),
            entry,
            List.of(events.split(" ", -1)));
    List<Need> needs = new ArrayList<>();
    if (!hooks.groups().isEmpty()) {
      needs.add(new Need(PURPOSE, file, hooks));
    }
    needs.addAll(secondBell(file, "\"command\"\\s*:\\s*\"[^\"]*belfry-ring(?![^\"]*--hook)"));
    return needs;
  }

  /** An older line of the user's, which rings beside the hooks. */
  private static List<Need> secondBell(Path file, String pattern) {
    return SettingsFiles.has(file, pattern)
        ? List.of(
            new Need(
                "ring only once",
                file,
                new Advice("the older call of belfry-ring in it is yours to remove")))
        : List.of();
  }
}
