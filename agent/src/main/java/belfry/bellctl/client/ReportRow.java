package belfry.bellctl.client;

import belfry.common.Text;
import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * One item of a report, as lines of words or as one JSON object. Its text may come from a stranger,
 * so either form spells out the characters that a terminal would obey.
 */
public final class ReportRow {
  private final Map<String, Object> fields = new LinkedHashMap<>();
  private final List<String> lines = new ArrayList<>();

  public ReportRow with(String name, Object value) {
    fields.put(name, value);
    return this;
  }

  public ReportRow say(String line) {
    lines.add(line);
    return this;
  }

  /** A row that has words but no keys prints nothing as JSON. */
  public void print(PrintStream out, boolean json) {
    if (json && !fields.isEmpty()) {
      out.println(Json.of(fields));
    } else if (!json) {
      lines.forEach(line -> out.println(Text.printable(line)));
    }
  }

  /** A class of its own, so that Gson is loaded only for {@code --json}. */
  private static final class Json {
    private static final Gson WRITER = new GsonBuilder().disableHtmlEscaping().create();
    private static final Pattern UNSAFE =
        Pattern.compile("[\\x7f-\\x9f\\u202a-\\u202e\\u2066-\\u2069]");

    static String of(Map<String, Object> fields) {
      return UNSAFE
          .matcher(WRITER.toJson(fields))
          .replaceAll(control -> "\\\\u" + HexFormat.of().toHexDigits(control.group().charAt(0)));
    }
  }
}
