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

/** One line of a report, as words or as a JSON object. Either way it is safe on a terminal. */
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

  /** One that has only words is no part of the JSON. */
  public void print(PrintStream out, boolean json) {
    if (json && !fields.isEmpty()) {
      out.println(Json.of(fields));
    } else if (!json) {
      lines.forEach(line -> out.println(Text.printable(line)));
    }
  }

  /** Loaded only for --json. */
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
