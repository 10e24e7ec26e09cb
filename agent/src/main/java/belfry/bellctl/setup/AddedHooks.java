package belfry.bellctl.setup;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A command for some events of a coding agent, in the shape that Claude Code began and others took
 * up: {@code {"hooks": {EVENT: [{"hooks": [{"command": ...}]}]}}}. Each of our groups goes last,
 * since Codex trusts a hook by its position. The receipt has a line for the command, one for the
 * events, and one for the containers that had to be made.
 *
 * @param groups what to add for each event
 */
record AddedHooks(String command, Map<String, Object> groups) implements Addition {
  static final String KIND = "hooks";

  /** Matches a command that runs our hook. */
  static final String HOOK_CALL = "belfry-ring.*--hook";

  private static final String HOOKS = "hooks";
  private static final String ROOT = "root";

  /**
   * For those events whose settings do not yet run belfry-ring's hook. An event may be {@code
   * NAME:MATCHER}.
   */
  static AddedHooks lackedBy(
      String text, String command, Map<String, Object> entry, List<String> events) {
    Optional<JsonText.Value> hooks;
    try {
      JsonText.check(text);
      hooks = new JsonText(text).root().member(HOOKS);
    } catch (LeftAlone unreadable) {
      hooks = Optional.empty();
    }
    Map<String, Object> groups = new LinkedHashMap<>();
    for (String event : events) {
      String[] parts = event.split(":", 2);
      if (hooks
          .flatMap(all -> all.member(parts[0]))
          .filter(
              list -> text.substring(list.start(), list.end()).matches("(?s).*" + HOOK_CALL + ".*"))
          .isEmpty()) {
        Map<String, Object> group = new LinkedHashMap<>();
        if (parts.length > 1) {
          group.put("matcher", parts[1]);
        }
        group.put(HOOKS, List.of(entry));
        groups.put(parts[0], group);
      }
    }
    return new AddedHooks(command, groups);
  }

  @Override
  public List<String> lines() {
    List<String> lines = new ArrayList<>(List.of("\"hooks\": {"));
    groups.forEach(
        (event, group) ->
            lines.add(
                "  \""
                    + event
                    + "\": ["
                    + JsonText.pretty(group).replaceAll(",\n *", ", ").replaceAll("\n *", "")
                    + "]"
                    + (lines.size() < groups.size() ? "," : "")));
    lines.add("}");
    return lines;
  }

  @Override
  public Result addTo(String text, String purpose) throws LeftAlone {
    List<String> made = new ArrayList<>(text.isBlank() ? List.of(ROOT) : List.of());
    String object = text.isBlank() ? "{}\n" : text;
    JsonText.check(object);
    JsonText json = new JsonText(object);
    if (json.root().member(HOOKS).isEmpty()) {
      json = json.append(json.root(), HOOKS, Map.of());
      made.add(HOOKS);
    }
    for (Map.Entry<String, Object> group : groups.entrySet()) {
      JsonText.Value hooks =
          json.root()
              .member(HOOKS)
              .filter(JsonText.Value::isObject)
              .orElseThrow(() -> new LeftAlone("its \"hooks\" is not an object"));
      Optional<JsonText.Value> list = hooks.member(group.getKey());
      if (list.isEmpty()) {
        json = json.append(hooks, group.getKey(), List.of(group.getValue()));
        made.add(group.getKey());
      } else if (list.get().isArray()) {
        json = json.append(list.get(), "", group.getValue());
      } else {
        throw new LeftAlone("its \"" + group.getKey() + "\" is not a list");
      }
    }
    return new Result(
        json.text(),
        KIND,
        String.join("\n", command, String.join(" ", groups.keySet()), String.join(" ", made)));
  }

  /** By structure, since these programs rewrite their settings. */
  static String removeFrom(String text, String receipt) throws LeftAlone {
    String[] parts = receipt.split("\n", -1);
    if (!text.contains("belfry-ring")) {
      return text;
    }
    JsonText.check(text);
    List<String> made = List.of(parts[2].split(" ", -1));
    JsonText json = new JsonText(text);
    for (String event : parts[1].split(" ", -1)) {
      json = withoutCommand(json, event, parts[0]);
      Optional<JsonText.Value> hooks = json.root().member(HOOKS);
      if (made.contains(event) && hooks.isPresent()) {
        json = withoutEmpty(json, hooks.get(), event);
      }
    }
    if (made.contains(HOOKS)) {
      json = withoutEmpty(json, json.root(), HOOKS);
    }
    return made.contains(ROOT) && json.text().strip().equals("{}") ? "" : json.text();
  }

  /** A group stays if the user has put a command of their own in it. */
  private static JsonText withoutCommand(JsonText json, String event, String command) {
    for (JsonText.Value list :
        json.root().member(HOOKS).flatMap(hooks -> hooks.member(event)).stream().toList()) {
      for (JsonText.Value group : list.children()) {
        JsonText.Value entries = group.member(HOOKS).orElse(group);
        for (JsonText.Value entry : entries.children()) {
          if (entry.member("command").filter(value -> value.string().equals(command)).isPresent()) {
            return entries.children().size() == 1
                ? json.remove(list, group)
                : json.remove(entries, entry);
          }
        }
      }
    }
    return json;
  }

  private static JsonText withoutEmpty(JsonText json, JsonText.Value parent, String key) {
    return parent
        .member(key)
        .filter(value -> value.children().isEmpty() && (value.isArray() || value.isObject()))
        .map(value -> json.remove(parent, value))
        .orElse(json);
  }
}
