package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Rig;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which undelivered events a far machine keeps. These run deploy/ring/keep.sh by itself. */
class KeptEventsIT extends EndToEnd {
  private static final Path PIECES = Rig.DIST.resolve("../../ring");

  /** An event is CAUSE/KIND/ASKER/SESSION/CENTIS. With no time, it is 10 s after the one before. */
  private static final String KEEP =
      """
      for piece in forward project frame message keep; do . "$0/$piece.sh"; done
      forwards=one report_id=id belfry_dir=/ clock=0
      for one; do
        clock=$((clock + 1000))
        echo "$one" | {
          IFS=/ read -r belfry_cause belfry_kind belfry_asker belfry_session time
          belfry_event_centis=${time:-$clock} tty=pts/1:7
          keep_event
        }
      done
      ls .local/state/belfry/kept | cut -d. -f4
      """;

  @ParameterizedTest
  @CsvSource({
    "/failed /done,done",
    "/Failed,failed",
    "/failed shell-hook/done,line",
    "/failed///100 shell-hook/done///120,failed line",
    "news/attention answer,answer",
    "news/attention tool-end,tool-end",
    "news/attention quiet-end,quiet-end",
    "news/attention news/done,done",
    "news/attention may-ask,attention may-ask",
    "news/attention news-again/attention,attention attention-again",
    "news/attention news-again/attention answer,answer",
    "news/attention/sub tool-end news/done,attention tool-end done",
    "news/attention/sub answer//sub,answer",
    "news/attention/sub session-end,session-end",
    "news/failed news/attention/sub prompt,prompt",
    "news/failed tool-end quiet-end session-end,failed tool-end quiet-end session-end",
    "news/failed news-again/done,failed end-again",
    "news/done tool-end tool-end,tool-end",
    "news/attention//one prompt///two,attention prompt",
    "answer////200 news/attention///100,answer",
    "news/failed///200 prompt////100,prompt failed"
  })
  void laterEventReplacesOnlyWhatItEnds(String events, String kept) {
    assertThat(keep(events)).containsExactly(kept.split(" "));
  }

  @Test
  void manyQuietEventsPushOutNoFailure() {
    keep("news/failed");
    plant("tool-end", "now");
    assertThat(keep("answer///other")).hasSize(33).contains("failed");
  }

  @Test
  void onlyTheLatestNewsIsKept() {
    keep("news/failed");
    plant("done", "1 hour ago");
    assertThat(keep("news/attention//other")).hasSize(32).contains("failed", "attention");
  }

  @Test
  void oldNewsIsForgotten() {
    keep("news/failed");
    plant("done", "73 hours ago");
    assertThat(keep("answer")).containsExactlyInAnyOrder("failed", "answer");
  }

  @Test
  void onlyTheUserCanReadThem() {
    keep("news/failed");
    assertThat(rig.run("find", ".local/state/belfry/kept", "-perm", "/77")).isEmpty();
  }

  private void plant(String type, String time) {
    String files = ".local/state/belfry/kept/1000000000001.job{1..40}.self." + type;
    rig.run("bash", "-c", "touch -d \"$0\" " + files, time);
  }

  private List<String> keep(String events) {
    return rig.start(List.of("sh", "-c", KEEP, PIECES.toString()), events.split(" "))
        .succeed()
        .lines()
        .toList();
  }
}
