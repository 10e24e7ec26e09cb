package belfry.agent.identify.name;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.identify.FakeProcesses;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** No argument comes out as a name, even one that is also a program and a file. */
class ArgumentsStayTest {
  private static final String SECRET = "WORD";

  /** Options that take code or text, from the programs' own manuals and not from our table. */
  private static final List<String> LEAD_UP_TO_AN_ARGUMENT =
      List.of(
          "bash -s",
          "bash -c",
          "bash -ec",
          "sh -s --",
          "zsh -c",
          "fish -c",
          "fish --command",
          "python3 -",
          "python3 -c",
          "python3 -Ic",
          "python3 -m pytest",
          "perl -e",
          "perl -lane",
          "perl -E",
          "perl -pi -e",
          "ruby -ne",
          "php -r",
          "lua -e",
          "node -e",
          "node --print",
          "sudo -e",
          "sudo -u",
          "env -S",
          "env -u",
          "npm run build",
          "npm install",
          "npx -c",
          "npx jest",
          "uv add",
          "uv run --with",
          "uv run pytest",
          "make",
          "sh job.sh",
          "nice -n");

  private static final List<String> WRAPPERS =
      List.of(
          "sudo",
          "sudo -iu WORD",
          "sudo -g WORD --",
          "doas -u WORD",
          "env A=WORD",
          "env -u WORD",
          "env -C WORD",
          "nice -n WORD",
          "timeout -s WORD 5",
          "flock WORD",
          "nohup",
          "time -o WORD",
          "stdbuf -o WORD",
          "uv run --with WORD",
          "conda run -n WORD",
          "belfry-ring --title WORD --");

  private static final CommandName.Files EVERYTHING_EXISTS =
      new CommandName.Files() {
        @Override
        public boolean hasProgram(String word) {
          return true;
        }

        @Override
        public boolean hasFile(String word) {
          return true;
        }
      };

  @Property(seed = "1", tries = 1000)
  void argumentBehindAnyWrappersIsNoName(
      @ForAll("wrappers") List<String> wrappers, @ForAll("leadUps") String leadUp) {
    assertThat(nameOf(wrappers, leadUp + " " + SECRET)).doesNotContain(SECRET).isNotEmpty();
  }

  @Property(seed = "1", tries = 1000)
  void wordAfterAnOptionThatWeDoNotKnowIsNoName(
      @ForAll("wrappers") List<String> wrappers,
      @ForAll("launchers") Launcher launcher,
      @ForAll("options") String option) {
    Assume.that(
        option.startsWith("--")
            ? !launcher.longOptions().contains(option)
                && !launcher.longOptions().contains(option + "=")
            : !(launcher.switches() + launcher.valued() + "m").contains(option.substring(1)));
    String start = launcher.names().get(0) + (launcher.hasVerb() ? " " + launcher.verb() : "");
    assertThat(nameOf(wrappers, start + " " + option + " WORD WORD WORD"))
        .isEqualTo(launcher.names().get(0));
  }

  @Property(seed = "1", tries = 300)
  void titleIsNoName(@ForAll("titles") String title) {
    FakeProcesses processes = new FakeProcesses();
    processes.addScript("/bin/npm", "#!/usr/bin/env node");
    processes.addScript("/bin/npx", "#!/usr/bin/env node");
    processes.addScript("/bin/WORD", "#!/bin/sh");
    int pid = processes.start("node").titled(title).pid;
    ProcessNames names = new ProcessNames(processes);
    assertThat(names.command(pid).name()).isIn("node", "npm", "npx");
    assertThat(names.program(pid)).isIn("node", "npm", "npx");
  }

  @Provide
  Arbitrary<List<String>> wrappers() {
    return Arbitraries.of(WRAPPERS).list().ofMaxSize(3);
  }

  @Provide
  Arbitrary<String> leadUps() {
    return Arbitraries.of(LEAD_UP_TO_AN_ARGUMENT);
  }

  @Provide
  Arbitrary<Launcher> launchers() {
    return Arbitraries.of(Launcher.ALL);
  }

  @Provide
  Arbitrary<String> options() {
    return Arbitraries.oneOf(
        Arbitraries.strings().alpha().ofLength(1).map(letter -> "-" + letter),
        Arbitraries.strings().alpha().ofMinLength(1).ofMaxLength(8).map(word -> "--" + word));
  }

  @Provide
  Arbitrary<String> titles() {
    return Arbitraries.of(
            "npm", "npx", "node", "exec", "run", "--", "WORD", "/bin/WORD", "WORD/node")
        .list()
        .ofMaxSize(5)
        .map(words -> String.join(" ", words));
  }

  private static String nameOf(List<String> wrappers, String rest) {
    List<String> words = List.of((String.join(" ", wrappers) + " " + rest).strip().split(" "));
    return CommandName.of(words, EVERYTHING_EXISTS).name();
  }
}
