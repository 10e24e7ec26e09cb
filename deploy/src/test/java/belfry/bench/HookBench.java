package belfry.bench;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.Rig;
import belfry.rig.RingRecorder;
import belfry.rig.Shell;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What the shell's hook adds to a short command, a start, a loop, and the wait for a prompt. */
final class HookBench {
  private static final int LINES = 1000;
  private static final int RUNS = Integer.getInteger("runs", 7);
  private static final String STAMP = "date +%s%N >>~/stamps";
  private static final String LONG_COMMAND = "sh -c 'sleep 0.2; " + STAMP + "'";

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
        List<Double> runs = medians(rig, shell, inits.subList(0, 2), LINES, RUNS);
        double ours = starts.get(1) - starts.get(0);
        double starship = starts.get(2) - starts.get(0);
        Report.line(
            "%s: a start takes %.1f more with ours, and %.1f with starship", shell, ours, starship);
        Report.atMost(
            shell + ": for a short command", (runs.get(1) - runs.get(0) - ours) / LINES, 0.2, "ms");
        Report.atMost(shell + ": at its start / starship", ours / starship, 0.5, "x");
        reportLoop(shell);
        reportPrompts(shell);
      }
    }
  }

  private static void reportLoop(String shell) {
    String loop =
        shell.equals("fish")
            ? "for i in (seq 100000); set x $i; end"
            : "for ((i=0;i<100000;i++)); do x=$i; done";
    Times times = betweenStamps(shell, "", String.join("; ", STAMP, loop, STAMP));
    Report.atMost(shell + ": a loop of 100,000 turns", times.hooked() / times.bare(), 1.2, "x");
  }

  private static void reportPrompts(String shell) {
    String aliases =
        IntStream.range(0, 2000)
            .mapToObj(i -> "alias a" + i + "='git log -n " + i + "'\n")
            .collect(Collectors.joining());
    reportPrompt(
        shell + ": the prompt, with 2,000 aliases", betweenStamps(shell, aliases, LONG_COMMAND));
    // fish has no here-documents.
    if (!shell.equals("fish")) {
      String document = ("some \"pasted\" text; it's $(not) run | ".repeat(26) + "\n").repeat(304);
      reportPrompt(
          shell + ": the prompt, after a here-document of 300 KB",
          betweenStamps(shell, "", LONG_COMMAND + " <<'END'\n" + document + "END"));
    }
  }

  private static void reportPrompt(String what, Times times) {
    Report.atMost(what, times.hooked() - times.bare(), 30, "ms");
  }

  /** Medians in milliseconds, without the hook and with it. */
  private record Times(double bare, double hooked) {}

  /** From the line's first stamp to its second, or else to the prompt's. The shells take turns. */
  private static Times betweenStamps(String shell, String startFile, String line) {
    try (Rig bareRig = new Rig();
        Rig hookedRig = new Rig()) {
      RingRecorder bells = RingRecorder.asAgent(hookedRig);
      Terminal bare = new Terminal(bareRig, shell, startFile);
      Terminal hooked = new Terminal(hookedRig, shell, startFile + Shell.hook(shell));
      for (int i = 0; i < RUNS; i++) {
        bare.time(line);
        hooked.time(line);
        // This shows that the hook did its work, and keeps that work out of the other's turn.
        bells.next();
      }
      return new Times(bare.times.median(), hooked.times.median());
    }
  }

  /** A shell on a tty, whose prompt stamps the time. Prompts are drawn after every hook has run. */
  private static final class Terminal {
    final Samples times = new Samples();
    private final Path stamps;
    private final Child child;

    Terminal(Rig rig, String shell, String startFile) {
      String prompt =
          switch (shell) {
            case "fish" -> "function fish_prompt; " + STAMP + "; end\n";
            case "zsh" -> "setopt prompt_subst; PS1='$(" + STAMP + ")'\n";
            default -> "PS1='$(" + STAMP + ")'\n";
          };
      stamps = rig.write("stamps", "");
      rig.environment.put("BELFRY_LONG", "0.02");
      child = Shell.start(rig, shell, prompt + startFile);
      awaitStamps(1);
    }

    void time(String line) {
      int before = awaitStamps(1).size();
      child.send(line);
      int ownStamps = line.split(Pattern.quote(STAMP), -1).length - 1;
      List<Long> all = awaitStamps(before + ownStamps + 1);
      times.addNanos(all.get(before + 1) - all.get(before));
    }

    private List<Long> awaitStamps(int count) {
      Await.until("the prompt", () -> readStamps().size() >= count);
      return readStamps();
    }

    private List<Long> readStamps() {
      return Rig.unchecked(() -> Files.readAllLines(stamps)).stream().map(Long::valueOf).toList();
    }
  }

  private static void install(Rig rig, String shell, String init) {
    String line = shell.equals("fish") ? init + " | source" : "eval \"$(" + init + ")\"";
    rig.write(Shell.START_FILES.get(shell), init.equals("true") ? "" : line);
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
