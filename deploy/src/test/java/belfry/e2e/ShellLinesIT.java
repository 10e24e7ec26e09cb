package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.e2e.OrdinaryLines.Line;
import belfry.rig.Child;
import belfry.rig.Rig;
import belfry.rig.RingRecorder;
import belfry.rig.Shell;
import belfry.v1.HookReport;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Types generated lines into real shells. Stand-in tools record what ran and how it ended, and each
 * bell is judged against that record. {@code -Dbelfry.seed=N} gives other lines.
 */
class ShellLinesIT extends EndToEnd {
  private static final long SEED = Long.getLong("belfry.seed", 1);

  private record Run(String tool, int status) {}

  private final RingRecorder bells = RingRecorder.asAgent(rig);

  @BeforeEach
  void makePrograms() {
    // Each tool outlasts the threshold, so every line is long on a machine of any speed.
    rig.environment.put("BELFRY_LONG", "0.05");
    String tool = "sleep 0.07; echo \"${0##*/} $1\" >>~/ran; exit \"$1\"";
    OrdinaryLines.TOOLS.forEach(name -> script("bin/" + name, tool));
    script("bin/" + OrdinaryLines.ARGUMENT, tool);
    script("bin/marker", tool);
    script("bin/tee", "cat; echo tee 0 >>~/ran");
    script("bin/sudo", "[ \"$1\" != -u ] || shift 2; exec \"$@\"");
    rig.write("src/Makefile", "");
    rig.environment.put("PATH", rig.home + "/bin:" + rig.environment.get("PATH"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"bash", "zsh", "fish"})
  void eachLongLineRingsOneTrueBell(String shell) {
    String history = shell.equals("bash") ? "HISTCONTROL=ignoreboth\n" : "";
    Child terminal = Shell.start(rig, shell, history + OrdinaryLines.aliases() + Shell.hook(shell));
    List<Line> lines = new ArrayList<>(new OrdinaryLines(shell, SEED).all());
    // A second bell for any line would be taken for the next line's, and so at last for this one's.
    lines.add(new Line("marker 0", List.of("marker done 0")));

    List<String> faults = new ArrayList<>();
    String previous = "";
    for (Line line : lines) {
      rig.write("ran", "");
      terminal.send(line.text());
      HookReport bell = nextBell(line, faults);
      List<Run> ran = whatRan();
      boolean asPromised = line.promised().isEmpty() || line.promised().contains(inWords(bell));
      if (!asPromised || !isTrue(bell, ran)) {
        faults.add(
            "%n`%s` rang \"%s\"; promised %s; ran %s; after `%s`"
                .formatted(line.text(), inWords(bell), line.promised(), ran, previous));
      }
      previous = line.text();
    }
    assertThat(faults).as("%s with seed %d", shell, SEED).isEmpty();
  }

  private HookReport nextBell(Line line, List<String> faults) {
    try {
      return bells.next();
    } catch (RuntimeException e) {
      throw new AssertionError("no bell for `" + line.text() + "`; earlier faults: " + faults, e);
    }
  }

  private List<Run> whatRan() {
    return Rig.unchecked(() -> Files.readAllLines(rig.home.resolve("ran"))).stream()
        .map(row -> row.split(" "))
        .map(words -> new Run(words[0], Integer.parseInt(words[1])))
        .toList();
  }

  /** A bell with a name speaks of that program, and one without speaks of all that ran. */
  private static boolean isTrue(HookReport bell, List<Run> ran) {
    String name = bell.getCommand();
    List<Integer> statuses =
        ran.stream()
            .filter(run -> name.isEmpty() || run.tool().equals(name))
            .map(Run::status)
            .toList();
    if (statuses.isEmpty()) {
      return false;
    }
    return switch (bell.getKind()) {
      case "done" -> bell.getExitStatus() == 0 && statuses.stream().allMatch(status -> status == 0);
      case "failed" -> bell.getExitStatus() != 0 && statuses.contains(bell.getExitStatus());
      default -> bell.getKind().isEmpty();
    };
  }

  private static String inWords(HookReport bell) {
    String status = bell.hasExitStatus() ? " " + bell.getExitStatus() : "";
    return (bell.getCommand() + " " + bell.getKind() + status).strip();
  }
}
