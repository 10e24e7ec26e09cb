package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Child;
import belfry.rig.RawAgent;
import belfry.v1.BellEvent;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A command's time and exit status, in bellctl's history. */
class EndingIT extends EndToEnd {
  @Test
  void endingOutlastsARestart() {
    Child daemon = rig.soundd("--output", "null", "--keep-history", "1d");
    ring(BellEvent.newBuilder().setKind("failed").setSeconds(192).setExitStatus(2));
    daemon.close();
    rig.soundd("--output", "null", "--keep-history", "1d");
    assertThat(printedHistory().get(0).asMap())
        .containsEntry("seconds", new JsonPrimitive(192))
        .containsEntry("exit_status", new JsonPrimitive(2));
    assertThat(rig.run("bellctl", "history")).contains("[failed] exit status 2 after 3m12s");
  }

  @Test
  void jsonHasOnlyWhatIsKnown() {
    rig.soundd("--output", "null");
    ring(BellEvent.newBuilder().setExitStatus(0));
    ring(BellEvent.newBuilder().setSeconds(0));
    List<JsonObject> history = printedHistory();
    assertThat(history.get(0).keySet()).contains("exit_status").doesNotContain("seconds");
    assertThat(history.get(1).keySet()).contains("seconds").doesNotContain("exit_status");
  }

  private void ring(BellEvent.Builder bell) {
    try (RawAgent agent = RawAgent.plain("unix:" + rig.home + "/run/belfry/soundd.ring", "tower")) {
      agent.ringAndWait(bell);
    }
  }

  private List<JsonObject> printedHistory() {
    return json(rig.run("bellctl", "history", "--json"));
  }
}
