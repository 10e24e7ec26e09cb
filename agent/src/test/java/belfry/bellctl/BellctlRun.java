package belfry.bellctl;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.bellctl.client.ReportRow;
import belfry.bellctl.client.Streams;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;

/** What bellctl did when it ran in the test's own process. Use it with a {@code PrivateHome}. */
public record BellctlRun(int status, String out, String err) {
  public static BellctlRun bellctl(String... arguments) {
    return bellctlReading("", arguments);
  }

  public static BellctlRun bellctlReading(String input, String... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        Bellctl.run(
            List.of(arguments),
            new Streams(
                new ByteArrayInputStream(input.getBytes(UTF_8)),
                new PrintStream(out, true, UTF_8),
                new PrintStream(err, true, UTF_8)));
    return new BellctlRun(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** What a row prints without {@code --json}. */
  public static String words(ReportRow row) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    row.print(new PrintStream(out, true, UTF_8), false);
    return out.toString(UTF_8);
  }

  public List<String> lines() {
    return out.lines().toList();
  }

  /** The output of a run with {@code --json}. */
  public List<JsonObject> objects() {
    return out.lines().map(line -> JsonParser.parseString(line).getAsJsonObject()).toList();
  }
}
