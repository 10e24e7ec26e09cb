package belfry.bench;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Rig;
import java.util.List;
import java.util.Map;

/** What the shell's hook adds to a short command, and to a shell's start. */
final class HookBench {
  private static final int LINES = 1000;
  private static final Map<String, String> START_UP_FILES =
      Map.of("bash", ".bashrc", "zsh", ".zshrc", "fish", ".config/fish/config.fish");

  private HookBench() {}

  static void run() {
    Report.heading("The shell hook, beside the same shell without it (ms)");
    try (Rig rig = new Rig()) {
      rig.environment.putAll(Map.of("TERM", "dumb", "LANG", "C.UTF-8"));
      for (String shell : List.of("bash", "zsh", "fish")) {
        List<String> inits =
            List.of(
                "true",
                Rig.DIST + "/bin/belfry-ring --init " + shell,
                System.getenv("BELFRY_SHELL_TOOLS") + "/bin/starship init " + shell);
        inits.stream().skip(1).forEach(init -> checkThatItLoads(rig, shell, init));
        List<Double> starts = medians(rig, shell, inits, 0, 31);
        List<Double> runs = medians(rig, shell, inits.subList(0, 2), LINES, 7);
        double ours = starts.get(1) - starts.get(0);
        double starship = starts.get(2) - starts.get(0);
        Report.line(
            "%s: a start takes %.1f more with ours, and %.1f with starship", shell, ours, starship);
        Report.atMost(
            shell + ": for a short command", (runs.get(1) - runs.get(0) - ours) / LINES, 0.2, "ms");
        Report.atMost(shell + ": at its start / starship", ours / starship, 0.5, "x");
      }
    }
  }

  private static void install(Rig rig, String shell, String init) {
    String line = shell.equals("fish") ? init + " | source" : "eval \"$(" + init + ")\"";
    rig.write(START_UP_FILES.get(shell), init.equals("true") ? "" : line);
  }

  /** A hook that failed to load would cost nothing. */
  private static void checkThatItLoads(Rig rig, String shell, String init) {
    install(rig, shell, init);
    assertThat(rig.run(shell, "-ic", shell.equals("fish") ? "set; functions -a" : "set"))
        .as(init)
        .containsAnyOf("_belfry_", "STARSHIP_SHELL");
  }

  private static List<Double> medians(
      Rig rig, String shell, List<String> inits, int lines, int runs) {
    List<Samples> times = inits.stream().map(init -> new Samples()).toList();
    for (int i = 0; i < runs * inits.size(); i++) {
      install(rig, shell, inits.get(i % inits.size()));
      ProcessBuilder session =
          session(rig, shell, lines)
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD);
      long began = System.nanoTime();
      Rig.unchecked(() -> session.start().waitFor());
      times.get(i % inits.size()).addNanos(System.nanoTime() - began);
    }
    return times.stream().map(Samples::median).toList();
  }

  /** fish reads lines only from a terminal, so there the events of a line are raised by hand. */
  private static ProcessBuilder session(Rig rig, String shell, int lines) {
    return shell.equals("fish")
        ? rig.builder(
            List.of(
                "fish",
                "-ic",
                "for i in (seq "
                    + lines
                    + "); emit fish_preexec true; true; emit fish_postexec true; end"))
        : rig.builder(List.of(shell, "-i"))
            .redirectInput(rig.write("lines", "true\n".repeat(lines)).toFile());
  }
}
