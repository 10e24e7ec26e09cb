package belfry.soundd;

import belfry.common.options.Findings;
import belfry.soundd.config.DaemonOptions;
import belfry.v1.Finding;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.List;
import java.util.function.Consumer;

/**
 * Decides whether the user is in a call. Some programs keep the microphone open all day, so the
 * user may name those that do not count. Any thread may use it.
 */
final class Recorders {
  private final Consumer<Boolean> inCall;

  @GuardedBy("this")
  private List<String> recording = List.of();

  @GuardedBy("this")
  private List<String> ignored = List.of();

  Recorders(Consumer<Boolean> inCall) {
    this.inCall = inCall;
  }

  synchronized void setRecording(List<String> programs) {
    recording = programs;
    inCall.accept(!callers().isEmpty());
  }

  synchronized void setIgnored(List<String> programs) {
    ignored = programs;
    inCall.accept(!callers().isEmpty());
  }

  /** One for each program that holds bells back now. */
  List<Finding> findings() {
    return callers().stream()
        .map(
            program ->
                Findings.of(
                    "bells are dropped, since " + program + " records from a microphone",
                    Findings.addToDaemonConfig(DaemonOptions.NOT_A_CALL.name() + " = " + program)
                        + "    # only if that is no call; bells come back when a call ends"))
        .toList();
  }

  private synchronized List<String> callers() {
    List<String> names = ignored;
    return recording.stream()
        .filter(program -> names.stream().noneMatch(program::equalsIgnoreCase))
        .toList();
  }
}
