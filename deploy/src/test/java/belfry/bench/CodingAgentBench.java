package belfry.bench;

import belfry.rig.Await;
import belfry.rig.Rig;
import belfry.rig.RingRecorder;
import java.nio.file.Path;
import java.util.List;

/** How long a coding agent waits for the hook that follows each of its tool calls. */
final class CodingAgentBench {
  private static final int RUNS = Integer.getInteger("bells", 200);
  private static final String HOOK = "belfry-ring --hook claude 2>/dev/null || true";

  /** Lets the work that a hook leaves behind end before the next command is timed. */
  private static final long PAUSE_MILLIS = 30;

  private CodingAgentBench() {}

  static void run() {
    Report.heading("A coding agent's hook that needs no sound, beside curl --version (ms)");
    try (Rig rig = new Rig()) {
      RingRecorder agent = RingRecorder.asAgent(rig);
      Path event =
          rig.write(
              "event",
              "{\"session_id\":\"s\",\"hook_event_name\":\"PostToolUse\",\"tool_name\":\"Bash\","
                  + "\"tool_response\":{\"stdout\":\"%s\"}}".formatted("a line\\n".repeat(250)));
      Samples hook = new Samples();
      Samples curl = new Samples();
      for (int i = 0; i < RUNS; i++) {
        time(rig, HOOK, event, hook);
        // This shows that the hook did its work.
        agent.next();
        time(rig, "curl --version", event, curl);
      }
      Report.line("the hook takes %.1f, and curl --version %.1f", hook.median(), curl.median());
      Report.atMost("a quiet hook / curl --version", hook.median() / curl.median(), 2, "x");
      timeALargePayload(rig, agent);
    }
  }

  private static void timeALargePayload(Rig rig, RingRecorder agent) {
    String objects = "{\"a\":\"b\"},".repeat(1_000_000);
    Path event =
        rig.write("large", "{\"tool_response\":[" + objects + "{}],\"hook_event_name\":\"Stop\"}");
    Samples hook = new Samples();
    time(rig, HOOK, event, hook);
    agent.next();
    Report.atMost("a hook with 10 MB of small objects", hook.median(), 500, " ms");
  }

  /** Like a coding agent, it runs a shell and waits for its output to close. */
  private static void time(Rig rig, String command, Path input, Samples times) {
    ProcessBuilder builder =
        rig.builder(List.of())
            .command("/bin/sh", "-c", command)
            .redirectInput(input.toFile())
            .redirectErrorStream(true);
    Await.pace(PAUSE_MILLIS);
    long began = System.nanoTime();
    Process process = Rig.unchecked(builder::start);
    Rig.unchecked(() -> process.getInputStream().readAllBytes());
    Rig.unchecked(process::waitFor);
    times.addNanos(System.nanoTime() - began);
  }
}
