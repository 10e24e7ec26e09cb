package belfry.e2e;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Child;
import belfry.rig.Rig;
import belfry.rig.RingRecorder;
import org.jspecify.annotations.Nullable;

/** Hands belfry-ring the reports that a hook would, so that a table of cases needs no waiting. */
final class HookReports {
  private final Rig rig;
  final RingRecorder bells;
  private @Nullable Child last;

  HookReports(Rig rig) {
    this.rig = rig;
    bells = RingRecorder.asAgent(rig);
    rig.environment.put("PATH", rig.home + "/bin:" + rig.environment.get("PATH"));
  }

  /** Makes executable files, relative to the home directory, that do nothing. */
  void programs(String... files) {
    for (String file : files) {
      assertThat(rig.write(file, "#!/bin/sh\n").toFile().setExecutable(true)).isTrue();
    }
  }

  /** A line of 20 s. The statuses are $? and PIPESTATUS. */
  void line(String shell, String text, String statuses) {
    send(shell + " 20000 " + statuses, "line " + text);
  }

  void send(String firstLine, String... records) {
    String aliases = "alias b='clear; make -j8'\nalias make='make -s'\nalias please='sudo '\n";
    rig.write(
        "report", firstLine + "\n\036aliases " + aliases + "\036" + String.join("\036", records));
    last = rig.start("sh", "-c", "belfry-ring --line $$ <report 2>&1 | cat");
  }

  /** The last report rang that, in words, or else was "plain" or "silent". */
  void assertHeard(String bell) {
    if (bell.equals("silent")) {
      requireNonNull(last).succeed();
      rig.run("belfry-ring", "--command", "silent");
    }
    assertThat(bells.nextInWords()).isEqualTo(bell.equals("plain") ? "" : bell);
    assertThat(requireNonNull(last).output()).isEmpty();
  }
}
