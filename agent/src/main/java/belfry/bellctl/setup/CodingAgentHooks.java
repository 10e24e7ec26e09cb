package belfry.bellctl.setup;

import static belfry.bellctl.setup.LinesSetting.append;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import belfry.common.Text;
import belfry.common.paths.UserPaths;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Where each coding agent keeps its hooks, and which of its events belfry-ring must hear of. */
public final class CodingAgentHooks {
  /** Matches a command that runs our hook. */
  public static final String HOOK_CALL = "belfry-ring.*--hook";

  private static final String PURPOSE = "ring when it is done, fails or asks";
  private static final String RESTART = "start it again";
  private static final int TIMEOUT_SECONDS = 5;

  private CodingAgentHooks() {}

  static List<Integration> rows() {
    return List.of(claude(), codex(), gemini(), copilot(), opencode(), aider());
  }

  private static Integration claude() {
    Path directory = UserPaths.variable("CLAUDE_CONFIG_DIR").orElse(atHome(".claude"));
    Path file = directory.resolve("settings.json");
    return row(
        "claude",
        directory,
        RESTART,
        jsonHooks(file, "claude", TIMEOUT_SECONDS, Map.of()),
        Setting.advice(
                file, PURPOSE, "it turns every hook off; remove", "\"disableAllHooks\": true")
            .onlyIf(file, "\"disableAllHooks\"\\s*:\\s*true"));
  }

  public static Path codexDirectory() {
    return UserPaths.variable("CODEX_HOME").orElse(atHome(".codex"));
  }

  /** Codex also reads hooks from config.toml. It allows an Interrupt hook three seconds at most. */
  private static Integration codex() {
    Path directory = codexDirectory();
    Path config = directory.resolve("config.toml");
    return row(
        "codex",
        directory,
        RESTART + ", and trust the hooks when it asks",
        jsonHooks(directory.resolve("hooks.json"), "codex", 3, Map.of())
            .unless(config, "\\bcommand *=.*" + HOOK_CALL),
        secondBell(config, "^(notify.*|[\"'][^\"']*)belfry-ring"));
  }

  /**
   * In a folder that the user does not trust, Gemini CLI runs only the hooks of extensions.
   * Elsewhere it runs two hooks as one if they have the same name and command, so a hook that the
   * user wrote without our name gets no twin.
   */
  private static Integration gemini() {
    Path directory =
        UserPaths.variable("GEMINI_CLI_HOME").orElse(UserPaths.home()).resolve(".gemini");
    Path settings = directory.resolve("settings.json");
    Path manifest = directory.resolve("extensions/belfry/gemini-extension.json");
    Setting extension =
        Setting.allOf(
            Setting.wholeFile(
                    manifest,
                    "ring in untrusted folders too",
                    "{\"name\": \"belfry\", \"version\": \"1.0.0\"}\n")
                .unless(manifest, "belfry"),
            geminiHooks(manifest.resolveSibling("hooks/hooks.json")));
    return row(
        "gemini",
        directory,
        RESTART,
        geminiHooks(settings),
        desk -> hasUnnamedHook(settings) ? List.of() : extension.needs(desk));
  }

  private static boolean hasUnnamedHook(Path settings) {
    return SettingsFiles.has(settings, HOOK_CALL)
        && !SettingsFiles.has(settings, "\"name\"\\s*:\\s*\"belfry\"");
  }

  /** Gemini CLI's timeouts are in milliseconds. */
  private static Setting geminiHooks(Path file) {
    return jsonHooks(file, "gemini", TIMEOUT_SECONDS * 1000, Map.of("name", "belfry"));
  }

  private static Integration copilot() {
    Path directory = UserPaths.variable("COPILOT_HOME").orElse(atHome(".copilot"));
    String entry =
        "[{\"type\": \"command\", \"bash\": \""
            + command("copilot")
            + "\", \"timeoutSec\": "
            + TIMEOUT_SECONDS
            + "}]";
    String contents =
        HookedEvents.of("copilot").stream()
            .map(event -> "  \"" + event + "\": " + entry)
            .collect(joining(",\n", "{\"version\": 1, \"hooks\": {\n", "\n}}\n"));
    return row(
        "copilot", directory, RESTART, ownFile(directory.resolve("hooks/belfry.json"), contents));
  }

  private static Integration opencode() {
    Path directory = UserPaths.allConfig().resolve("opencode");
    Path file = directory.resolve("plugins/belfry.js");
    return row("opencode", directory, RESTART, ownFile(file, resource("opencode.js")));
  }

  private static Integration aider() {
    Path file = atHome(".aider.conf.yml");
    return row("aider", file, RESTART, desk -> aiderLines(file).needs(desk));
  }

  /** YAML allows each key once, so notifications are turned on only if the file has no such key. */
  private static Setting aiderLines(Path file) {
    String on = "notifications: true";
    String command = "notifications-command: \"" + command("aider") + "\"";
    LinesSetting lines =
        SettingsFiles.has(file, "^notifications *:")
            ? append(file, Syntax.YAML, command)
            : append(file, Syntax.YAML, on, command);
    return lines
        .to(PURPOSE)
        .doneIf(HOOK_CALL)
        .conflictsWith(
            "^notifications([-_]command *:| *: *false)",
            "it has notifications of its own; in their place put",
            on,
            command);
  }

  /**
   * A coding agent that is run through npx is not on the PATH. So it also counts as present if
   * {@code itsFiles} exists, which is its directory or its settings file.
   */
  private static Integration row(
      String name, Path itsFiles, String afterwards, Setting... settings) {
    return new Integration(
        name,
        Set.of(name),
        () -> Integration.isInstalled(name) || Files.exists(itsFiles),
        Setting.allOf(settings)::needs,
        desk -> false,
        afterwards);
  }

  /**
   * The command must stay silent and succeed once Belfry is removed. A shell's "not found" would be
   * shown to the user, and Gemini CLI would take the failure for an order to try again.
   */
  private static String command(String codingAgent) {
    return "belfry-ring --hook " + codingAgent + " 2>/dev/null || true";
  }

  /** Hooks in the shape of {@link AddedHooks}. {@code moreKeys} end each hook's entry. */
  private static Setting jsonHooks(
      Path file, String codingAgent, int timeout, Map<String, String> moreKeys) {
    Setting hooks =
        desk -> {
          String command = desk.nameCommands(command(codingAgent));
          Map<String, Object> entry = new LinkedHashMap<>();
          entry.put("type", "command");
          entry.put("command", command);
          entry.put("timeout", timeout);
          entry.putAll(moreKeys);
          AddedHooks lacked =
              AddedHooks.lackedBy(
                  SettingsFiles.contents(file), command, entry, HookedEvents.of(codingAgent));
          return lacked.groups().isEmpty() ? List.of() : List.of(new Need(PURPOSE, file, lacked));
        };
    return Setting.allOf(
        hooks, secondBell(file, "\"command\"\\s*:\\s*\"[^\"]*belfry-ring(?![^\"]*--hook)"));
  }

  /** The file of an earlier release is replaced, unless the user has edited it. */
  private static Setting ownFile(Path file, String contents) {
    return desk -> {
      String wanted = desk.nameCommands(contents);
      String present = SettingsFiles.contents(file);
      if (!SettingsFiles.has(file, HOOK_CALL + "|\"--hook\"")) {
        return List.of(new Need(PURPOSE, file, new AddedFile(wanted)));
      }
      boolean isOutdated =
          !withPlainName(present).equals(contents) && new Receipts().wroteWhole(file, present);
      return isOutdated
          ? List.of(new Need(PURPOSE, file, new AddedFile(wanted, present)))
          : List.of();
    };
  }

  /** The doctor does not know by which path setup named belfry-ring. */
  private static String withPlainName(String text) {
    return text.replaceAll("/[\\w./+@-]*/belfry-ring", "belfry-ring");
  }

  /**
   * Points out a call of belfry-ring that the user wrote, which would ring as well as our hooks.
   */
  private static Setting secondBell(Path file, String pattern) {
    return Setting.advice(
            file, "ring only once", "the older call of belfry-ring in it is yours to remove")
        .onlyIf(file, pattern);
  }

  private static Path atHome(String name) {
    return UserPaths.home().resolve(name);
  }

  static String resource(String name) {
    try (InputStream in = requireNonNull(CodingAgentHooks.class.getResourceAsStream(name))) {
      return Text.read(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
