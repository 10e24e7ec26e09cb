package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Rig;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tag;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;

/**
 * No argument comes out of belfry-ring as a name. SECRET is only ever an argument here, but is also
 * a program and a script, so that nothing but a right reading of the line keeps it in.
 */
@Tag("slow")
class ShellArgumentsIT {
  private static final List<String> LAUNCHERS =
      List.of(
          "sudo",
          "sudo -iu SECRET",
          "sudo --user SECRET --",
          "env A=SECRET",
          "env -u SECRET",
          "nice -n 5",
          "timeout -s SECRET 5",
          "flock SECRET",
          "uv run --with SECRET",
          "npx -p SECRET",
          "command",
          "time");
  private static final List<String> COMMANDS =
      List.of(
          "make",
          "missing",
          "echo",
          "./job.sh",
          "sh job.sh",
          "bash -s",
          "bash -xc",
          "bash -s --",
          "python3 -",
          "python3 -Bc",
          "python3 -m pytest",
          "perl -lane",
          "node --eval",
          "sudo -e",
          "env -S",
          "npm run",
          "uv run --unknown",
          "npx -c",
          "npx https://x",
          "a:b",
          "a:time");
  private static final List<String> ARGUMENTS =
      List.of(
          "SECRET",
          "./SECRET",
          "-m SECRET",
          "-- SECRET",
          "--x=SECRET",
          "'; SECRET '",
          "\"| SECRET\"",
          "\"\\\"; SECRET \\\"\"",
          "\\; SECRET",
          "\\\nSECRET",
          "'\nSECRET\n'",
          "> SECRET",
          "2>&1 SECRET",
          "&> SECRET",
          "$(echo ')' SECRET)",
          "\"$(echo \"; SECRET\")\"",
          "do SECRET",
          "and SECRET",
          "a#b SECRET",
          "$x SECRET",
          "'' SECRET",
          "{a,b} SECRET",
          "é SECRET");
  private static final List<String> POSIX_ARGUMENTS =
      List.of(
          "`echo SECRET`",
          "${x:-; SECRET }",
          "${x:-'}'; SECRET }",
          "$'\\'; SECRET \\''",
          "<<< SECRET",
          "<(echo) SECRET",
          "$((1 << 2 | SECRET))",
          "$[1|SECRET ]",
          "@(a|SECRET )",
          ">| SECRET",
          "$(case x in x) echo SECRET;; esac) SECRET",
          "$(cat <<E\n)\nSECRET\nE\n)");
  private static final List<String> FISH_ARGUMENTS =
      List.of(
          "'\\'; SECRET \\''",
          "a&SECRET",
          "(echo) SECRET",
          "\\\n# why\nSECRET",
          "{a; SECRET }",
          ">? SECRET");
  private static final List<String> POSIX_FRAMES =
      List.of(
          "%s",
          "A='x SECRET' %s",
          "a=(x SECRET) %s",
          "> SECRET %s",
          "( %s )",
          "{ %s; }",
          "! %s",
          "for x in do SECRET; do %s; done",
          "case SECRET in (a|SECRET) %s;; SECRET) ;; esac",
          "[[ a && SECRET ]] && %s",
          "%s <<E\nSECRET\nE\n:",
          "%s <<-'E'\n\tSECRET\n\tE\n:");
  private static final List<String> FISH_FRAMES =
      List.of(
          "%s",
          "A=SECRET %s",
          "begin; %s; end",
          "not %s",
          "for x in SECRET; %s; end",
          "switch SECRET; case SECRET; %s; end",
          "%s # ; SECRET\ntrue");

  private final Rig rig = new Rig();
  private final HookReports reports = new HookReports(rig);

  record Line(String shell, String text, String statuses) {}

  @BeforeProperty
  void makePrograms() {
    for (String name : "SECRET make sudo uv npx npm bash python3 perl node time".split(" ")) {
      reports.programs("bin/" + name);
    }
    reports.programs("SECRET", "job.sh");
    rig.environment.put("BELFRY_IGNORE", "");
  }

  @AfterProperty
  void closeRig() {
    rig.close();
  }

  @Property(tries = 400, seed = "16")
  void noArgumentIsEverSent(@ForAll("lines") Line line) {
    reports.line(line.shell(), line.text(), line.statuses());
    assertThat(reports.bells.next().toString()).doesNotContain("SECRET");
  }

  @Provide
  Arbitrary<Line> lines() {
    return Arbitraries.oneOf(
        lines("bash", POSIX_ARGUMENTS, POSIX_FRAMES),
        lines("zsh", POSIX_ARGUMENTS, POSIX_FRAMES),
        lines("fish", FISH_ARGUMENTS, FISH_FRAMES));
  }

  private static Arbitrary<Line> lines(String shell, List<String> own, List<String> frames) {
    Arbitrary<String> command =
        Combinators.combine(
                Arbitraries.of(frames),
                Arbitraries.of(LAUNCHERS).list().ofMaxSize(2),
                Arbitraries.of(COMMANDS),
                Arbitraries.oneOf(Arbitraries.of(ARGUMENTS), Arbitraries.of(own))
                    .list()
                    .ofMinSize(1)
                    .ofMaxSize(3))
            .as(
                (frame, launchers, name, arguments) ->
                    frame.replace(
                        "%s",
                        String.join(
                            " ", String.join(" ", launchers), name, String.join(" ", arguments))));
    // A misread argument shows best as the last command of a line that failed.
    return Combinators.combine(
            command.list().ofMinSize(1).ofMaxSize(2),
            Arbitraries.of("; ", " && ", " || ", " | ", "\n"),
            Arbitraries.of("0 0", "1 1", "1 0 1"))
        .as((commands, joint, statuses) -> new Line(shell, String.join(joint, commands), statuses));
  }
}
