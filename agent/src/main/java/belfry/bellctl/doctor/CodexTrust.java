package belfry.bellctl.doctor;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.bellctl.setup.CodingAgentHooks;
import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.options.Findings;
import belfry.common.paths.UserPaths;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlParseResult;

/**
 * Whether Codex will run our hooks. It runs a hook only once the user has trusted it, and records
 * that in config.toml: the hook's file, event and position, with a hash of its definition. We read
 * that record, since a Codex that was started to ask it would write files and use the network.
 *
 * @param directory Codex's own, which may not exist
 */
record CodexTrust(Path directory) {
  private static final String LINK = "codex";
  private static final String HOOKS = "hooks";

  /**
   * One of our hooks.
   *
   * @param key the name of its record
   * @param hash empty if the user wrote it in a form whose hash we do not know
   */
  private record Hook(String key, Optional<String> hash) {}

  static CodexTrust ofUser() {
    return new CodexTrust(CodingAgentHooks.codexDirectory());
  }

  /** Says nothing unless Codex's files have our hooks. */
  void examine(Diagnosis diagnosis) {
    Path hooksFile = directory.resolve("hooks.json");
    Path configFile = directory.resolve("config.toml");
    try {
      String hooksText = read(hooksFile);
      String configText = read(configFile);
      if (!(hooksText + configText).contains("belfry-ring")) {
        return;
      }
      TomlParseResult parsed = Toml.parse(configText.replaceFirst("^\ufeff", ""));
      if (parsed.hasErrors()) {
        throw new Failure(configFile + " does not parse");
      }
      JsonObject config = JsonParser.parseString(parsed.toJson()).getAsJsonObject();
      List<Hook> hooks = new ArrayList<>(hooksIn(config, "config.toml"));
      hooks.addAll(hooksIn(JsonParser.parseString(hooksText), "hooks.json"));
      if (!hooks.isEmpty()) {
        judge(hooks, config, diagnosis);
      }
    } catch (IOException | RuntimeException unreadable) {
      // Gson throws several kinds of exception for JSON that has another shape.
      diagnosis.note(
          LINK,
          "Codex's hooks could not be checked, since hooks.json or config.toml in "
              + directory
              + " is not as Codex writes it");
    }
  }

  private void judge(List<Hook> hooks, JsonObject config, Diagnosis diagnosis) {
    JsonObject features = member(config, "features");
    JsonObject records = member(member(config, HOOKS), "state");
    long idle = hooks.stream().filter(hook -> !runs(hook, member(records, hook.key()))).count();
    if (isFalse(features, features.has(HOOKS) ? HOOKS : "codex_hooks")) {
      diagnosis.fail(
          LINK, Findings.of("Codex's hooks are turned off", "codex features enable hooks"));
    } else if (idle > 0) {
      diagnosis.fail(
          LINK,
          Findings.of(
              "Codex does not run %d of Belfry's %d hooks until you trust and enable them"
                  .formatted(idle, hooks.size()),
              "codex    # and trust the hooks when it asks, or in its /hooks"));
    } else if (hooks.stream().allMatch(hook -> hook.hash().isPresent())) {
      diagnosis.pass(LINK, "Codex trusts Belfry's hooks");
    } else {
      diagnosis.note(
          LINK, "Codex trusted Belfry's hooks once; its /hooks shows if they have changed since");
    }
  }

  private static boolean runs(Hook hook, JsonObject record) {
    JsonElement trusted = record.get("trusted_hash");
    return trusted != null
        && !isFalse(record, "enabled")
        && hook.hash().map(trusted.getAsString()::equals).orElse(true);
  }

  /** Each event has a list of groups, and each group a list of hooks. */
  private List<Hook> hooksIn(JsonElement settings, String fileName) throws IOException {
    // Codex follows the links in CODEX_HOME, but not those in its default.
    Path named = UserPaths.variable("CODEX_HOME").isPresent() ? directory.toRealPath() : directory;
    List<Hook> found = new ArrayList<>();
    JsonObject events = member(settings, HOOKS);
    for (String name : events.keySet()) {
      String event = name.replaceAll("(?<=.)[A-Z]", "_$0").toLowerCase(Locale.ROOT);
      JsonArray groups = events.get(name) instanceof JsonArray list ? list : new JsonArray();
      for (int i = 0; i < groups.size(); i++) {
        JsonObject group = groups.get(i).getAsJsonObject();
        JsonArray hooks = group.has(HOOKS) ? group.getAsJsonArray(HOOKS) : new JsonArray();
        for (int j = 0; j < hooks.size(); j++) {
          JsonObject hook = hooks.get(j).getAsJsonObject();
          if (String.valueOf(hook.get("command"))
              .matches(".*" + CodingAgentHooks.HOOK_CALL + ".*")) {
            String key = named.resolve(fileName) + ":" + event + ":" + i + ":" + j;
            found.add(new Hook(key, hashOf(event, group.get("matcher"), hook)));
          }
        }
      }
    }
    return found;
  }

  /** Codex hashes this JSON, whose keys are in order. It would first add defaults and limits. */
  private static Optional<String> hashOf(
      String event, @Nullable JsonElement matcher, JsonObject hook) {
    if (!hook.keySet().equals(Set.of("type", "command", "timeout"))
        || !hook.get("timeout").toString().matches("[123]")
        || (matcher != null && !event.endsWith("_tool_use"))) {
      return Optional.empty();
    }
    String definition =
        "{\"event_name\":\"%s\",\"hooks\":[{\"async\":false,\"command\":%s,\"timeout\":%s,\"type\":\"command\"}]%s}"
            .formatted(
                event,
                hook.get("command"),
                hook.get("timeout"),
                matcher == null ? "" : ",\"matcher\":" + matcher);
    try {
      byte[] hash = MessageDigest.getInstance("SHA-256").digest(definition.getBytes(UTF_8));
      return Optional.of("sha256:" + HexFormat.of().formatHex(hash));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
  }

  private static JsonObject member(JsonElement parent, String name) {
    return parent instanceof JsonObject object && object.get(name) instanceof JsonObject member
        ? member
        : new JsonObject();
  }

  private static boolean isFalse(JsonObject object, String name) {
    return object.has(name) && !object.get(name).getAsBoolean();
  }

  private static String read(Path file) {
    return Files.isRegularFile(file) ? Text.read(file) : "";
  }
}
