package belfry.bellctl.setup;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A command for some events of a coding agent, in the JSON that Claude Code, Codex and Gemini CLI
 * share: {@code {"hooks": {EVENT: [{"hooks": [{"command": ...}]}]}}}. Each element of an event's
 * list is a group. Ours goes last, because Codex remembers a trusted hook by its position.
 *
 * <p>The receipt has three lines: the command, the events, and the objects and lists that we had to
 * make, which an undo removes if they are empty. A fourth line may hold the blanks that were all
 * that the file, or one of its objects or lists, had in it. Each is {@code PLACE=HEX}.
 *
 * @param groups what to add for each event
 */
record AddedHooks(String command, Map<String, Object> groups) implements AddedText {
  static final String KIND = "hooks";

  private static final String HOOKS = "hooks";
  private static final String ROOT = "root";
  private static final String FILE = "file";

  /**
   * The hooks for those events that do not yet run belfry-ring. An event may be written {@code
   * NAME:MATCHER}, to hook only the tools that match.
   */
  static AddedHooks lackedBy(
      String text, String command, Map<String, Object> entry, List<String> events) {
    List<String> hooked = hookedEvents(text, events);
    Map<String, Object> groups = new LinkedHashMap<>();
    for (String event : events) {
      if (!hooked.contains(event)) {
        groups.put(nameOf(event), group(event, entry));
      }
    }
    return new AddedHooks(command, groups);
  }

  /** A file that does not parse has none. {@link #addTo} reports its fault. */
  private static List<String> hookedEvents(String text, List<String> events) {
    try {
      JsonText.check(text);
    } catch (LeftAlone broken) {
      return List.of();
    }
    Optional<JsonText.Value> hooks = new JsonText(text).root().member(HOOKS);
    Predicate<JsonText.Value> callsOurHook =
        list ->
            text.substring(list.start(), list.end())
                .matches("(?s).*" + CodingAgentHooks.HOOK_CALL + ".*");
    return events.stream()
        .filter(
            event ->
                hooks.flatMap(all -> all.member(nameOf(event))).filter(callsOurHook).isPresent())
        .toList();
  }

  private static String nameOf(String event) {
    return event.split(":", 2)[0];
  }

  private static Map<String, Object> group(String event, Map<String, Object> entry) {
    Map<String, Object> group = new LinkedHashMap<>();
    if (event.contains(":")) {
      group.put("matcher", event.split(":", 2)[1]);
    }
    group.put(HOOKS, List.of(entry));
    return group;
  }

  @Override
  public List<String> lines() {
    return groups.entrySet().stream()
        .map(group -> "  \"" + group.getKey() + "\": [" + JsonText.oneLine(group.getValue()) + "]")
        .collect(Collectors.joining(",\n", "\"hooks\": {\n", "\n}"))
        .lines()
        .toList();
  }

  @Override
  public List<String> summary() {
    return List.of("a hook that runs " + command, "for " + String.join(", ", groups.keySet()));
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
    String receipt =
        String.join("\n", command, String.join(" ", groups.keySet()), String.join(" ", made));
    return new Result(json.text(), KIND, receipt + noteBlanks(text));
  }

  /** Returns the receipt's fourth line, or nothing if there are no such blanks. */
  private String noteBlanks(String text) {
    Map<String, String> blanks = new LinkedHashMap<>();
    if (text.isBlank()) {
      blanks.put(FILE, text);
    } else {
      JsonText json = new JsonText(text);
      for (String place :
          Stream.concat(Stream.of(ROOT, HOOKS), groups.keySet().stream()).toList()) {
        find(json, place).ifPresent(value -> blanks.put(place, json.blanksIn(value)));
      }
    }
    blanks.values().removeIf(String::isEmpty);
    return blanks.isEmpty()
        ? ""
        : blanks.entrySet().stream()
            .map(
                each ->
                    each.getKey()
                        + "="
                        + HexFormat.of().formatHex(each.getValue().getBytes(ISO_8859_1)))
            .collect(Collectors.joining(" ", "\n", ""));
  }

  private static Map<String, String> readBlanks(String line) {
    Map<String, String> blanks = new LinkedHashMap<>();
    for (String word : line.split(" ", -1)) {
      String[] halves = word.split("=", 2);
      blanks.put(halves[0], new String(HexFormat.of().parseHex(halves[1]), ISO_8859_1));
    }
    return blanks;
  }

  /** A place is the root, its hooks, or the name of an event. */
  private static Optional<JsonText.Value> find(JsonText json, String place) {
    return switch (place) {
      case ROOT -> Optional.of(json.root());
      case HOOKS -> json.root().member(HOOKS);
      default -> json.root().member(HOOKS).flatMap(hooks -> hooks.member(place));
    };
  }

  /**
   * Finds our hooks by structure and not by text, since coding agents rewrite their own settings.
   */
  static String removeFrom(String text, String receipt) throws LeftAlone {
    if (!text.contains("belfry-ring")) {
      return text;
    }
    JsonText.check(text);
    String[] parts = receipt.split("\n", -1);
    String command = parts[0];
    List<String> events = List.of(parts[1].split(" ", -1));
    List<String> made = List.of(parts[2].split(" ", -1));
    JsonText json = new JsonText(text);
    for (String event : events) {
      json = withoutCommand(json, event, command);
      Optional<JsonText.Value> hooks = json.root().member(HOOKS);
      if (made.contains(event) && hooks.isPresent()) {
        json = withoutEmpty(json, hooks.get(), event);
      }
    }
    if (made.contains(HOOKS)) {
      json = withoutEmpty(json, json.root(), HOOKS);
    }
    Map<String, String> blanks = parts.length > 3 ? readBlanks(parts[3]) : Map.of();
    if (made.contains(ROOT) && json.text().strip().equals("{}")) {
      return blanks.getOrDefault(FILE, "");
    }
    for (Map.Entry<String, String> each : blanks.entrySet()) {
      Optional<JsonText.Value> value = find(json, each.getKey());
      if (value.isPresent()) {
        json = json.withBlanksIn(value.get(), each.getValue());
      }
    }
    return json.text();
  }

  /** A group stays if the user has put a command of their own in it. */
  private static JsonText withoutCommand(JsonText json, String event, String command) {
    JsonText.Value list = find(json, event).orElse(null);
    if (list == null) {
      return json;
    }
    for (JsonText.Value group : list.children()) {
      JsonText.Value entries = group.member(HOOKS).orElse(group);
      for (JsonText.Value entry : entries.children()) {
        if (entry.member("command").filter(value -> value.string().equals(command)).isPresent()) {
          boolean isAlone = entries.children().size() == 1;
          return isAlone ? json.remove(list, group) : json.remove(entries, entry);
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
