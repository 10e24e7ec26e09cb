package belfry.e2e;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Child;
import belfry.rig.Rig;
import belfry.rig.RingRecorder;
import java.util.List;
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

  /** A line of 20 s that the shell tells nothing more of. The statuses are $? and PIPESTATUS. */
  void line(String shell, String text, String statuses) {
    send(
        List.of(
            "shell " + shell,
            "partial",
            "alias b=clear; make -j8",
            "alias make=make -s",
            "step 0 0 #",
            "step 20000000 " + statuses + " #",
            "line " + text));
  }

  void send(List<String> records) {
    StringBuilder report = new StringBuilder("long 10000000\nnow 99000000\n");
    records.forEach(record -> report.append(record.replace("\n", "\n+")).append('\n'));
    rig.write("report", report.toString());
    last = rig.start("sh", "-c", "belfry-ring --report $$ <report 2>&1 | cat");
  }

  /** The last report rang that, in words, or else was "silent". */
  void assertHeard(String bell) {
    if (bell.equals("silent")) {
      requireNonNull(last).succeed();
      rig.run("belfry-ring", "--command", "silent");
    }
    assertThat(bells.nextInWords()).isEqualTo(bell);
    assertThat(requireNonNull(last).output()).isEmpty();
  }
}
