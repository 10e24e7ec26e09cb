package belfry.agent.identify.name;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.identify.FakeProcesses;
import belfry.common.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProcessNamesTest {
  private static final String SECRET = "WORD";

  private final FakeProcesses processes = new FakeProcesses();
  private final ProcessNames names = new ProcessNames(processes);

  /** As names.txt says. */
  ProcessNamesTest() {
    Launcher.ALL.forEach(
        row -> row.names().forEach(name -> processes.programs.add("/bin/" + name)));
    processes.programs.addAll(List.of("/bin/make", "/bin/" + SECRET));
    for (String file : List.of("job.sh", "job.py", "job.js", "job.pl", SECRET)) {
      processes.addScript("/work/" + file, "");
    }
    processes.addScript("/dev/stdin", "");
    processes.addScript("/proc/self/status", "");
  }

  /** A line whose program is missing starts no process, so only belfry-ring ever sees one. */
  static Stream<Arguments> sharedCases() throws IOException {
    return Text.read(ProcessNamesTest.class.getResourceAsStream("names.txt"))
        .lines()
        .filter(line -> !line.startsWith("#") && !line.startsWith("missing"))
        .map(line -> line.split("\\|", 2))
        .map(parts -> Arguments.of(parts[0].strip(), parts[1].strip()));
  }

  @ParameterizedTest
  @MethodSource("sharedCases")
  void commandLineHasTheNameThatBelfryRingGivesIt(String line, String name) {
    assertThat(nameOf(processes.start(line))).isEqualTo(name);
  }

  @Test
  void titleCountsOnlyIfItIsAnInstalledScriptOfTheSameInterpreter() {
    processes.addScript("/bin/claude", "#!/usr/bin/env node");
    assertThat(nameOf(processes.start("node").titled("claude"))).isEqualTo("claude");
    assertThat(nameOf(processes.start("perl").titled("claude"))).isEqualTo("perl");
  }

  @Test
  void scriptOnNoPathThatTakesItsOwnNameForATitleKeepsIt() {
    assertThat(nameOf(processes.start("node").titled("job WORD"))).isEqualTo("job.js");
  }

  @ParameterizedTest
  @CsvSource({
    "xterm -T x -e node job.js WORD, job.js",
    "xterm -e sh -c node job.js -c node WORD, job.js",
    "sh -c jest WORD, jest",
    "sh -c jest; node WORD, node",
    "sh -c make WORD, node",
    "sh job.sh -c jest, node",
    "xterm -e node -e WORD, node"
  })
  void scriptWithAnyTitleIsKnownByTheOneCommandThatItsParentWasGiven(String parent, String name) {
    processes.addScript("/bin/jest", "#!/usr/bin/env node");
    assertThat(nameOf(processes.start(parent).child("node").titled("WORD"))).isEqualTo(name);
  }

  @Test
  void longPathFitsASmallStack() throws InterruptedException {
    int pid = processes.start("npx " + "/".repeat(1000) + "work/job.js").pid;
    List<String> found = new ArrayList<>();
    Thread small = new Thread(null, () -> found.add(names.command(pid).name()), "small", 160 << 10);
    small.start();
    small.join();
    assertThat(found).containsExactly("job.js");
  }

  @Test
  void nodeScriptKeepsItsNameWhenNodeNamesItsThread() {
    assertThat(nameOf(processes.start("node job.js").called("MainThread"))).isEqualTo("job.js");
  }

  @Test
  void titleThatBeginsWithItsScriptGivesThatAlone() {
    processes.addScript("/bin/npm", "#!/usr/bin/env node");
    assertThat(nameOf(processes.start("node").titled("npm run build WORD"))).isEqualTo("npm");
  }

  @Test
  void scriptWithAnyTitleIsKnownByWhatItsShellStarted() {
    processes.addScript("/work/job.js", "#!/usr/bin/env node");
    FakeProcesses.Fake script = processes.start("bash").child("node").with("_", "./job.js");
    assertThat(nameOf(script.titled("busy with WORD"))).isEqualTo("job.js");
    assertThat(nameOf(script.child("node").titled("worker"))).isEqualTo("node");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"WORD", "WORD more", "/work/WORD", "perl WORD", "a WORD/perl", "make", ""})
  void titleIsNeverAName(String title) {
    FakeProcesses.Fake process = processes.start("perl").titled(title);
    assertThat(nameOf(process)).isEqualTo("perl");
    assertThat(names.program(process.pid)).isEqualTo("perl");
  }

  @Test
  void titleOfAProcessThatIsClosedToUsIsNoName() {
    assertThat(nameOf(processes.start("perl").titled("secret things").closed())).isEmpty();
  }

  @Test
  void programStartedByALinkKeepsTheLinksName() {
    processes.links.put("/bin/vim", "/bin/vim.basic");
    FakeProcesses.Fake vim = processes.start("vim.basic");
    vim.arguments = List.of("vim", SECRET);
    assertThat(nameOf(vim)).isEqualTo("vim");
  }

  @Test
  void scriptThatHasChangedItsDirectoryKeepsItsName() {
    assertThat(nameOf(processes.start("bash").job("sh job.sh").in("/tmp"))).isEqualTo("job.sh");
  }

  @Test
  void xClientThatIsAScriptIsCalledAsTheKernelCallsIt() {
    assertThat(names.program(processes.start("python3 job.py").called("job.py").pid))
        .isEqualTo("job.py");
    assertThat(names.program(processes.start("python3 job.py").pid)).isEqualTo("python3");
  }

  private String nameOf(FakeProcesses.Fake process) {
    return names.command(process.pid).name();
  }
}
