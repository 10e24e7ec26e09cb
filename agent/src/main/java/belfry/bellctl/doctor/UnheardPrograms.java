package belfry.bellctl.doctor;

import belfry.agent.identify.process.ProcessTable;
import belfry.bellctl.setup.AddedLines;
import belfry.bellctl.setup.Advice;
import belfry.bellctl.setup.Desk;
import belfry.bellctl.setup.Integration;
import belfry.bellctl.setup.Integrations;
import belfry.bellctl.setup.KdeBell;
import belfry.bellctl.setup.Need;
import belfry.bellctl.setup.OwnProcesses;
import belfry.bellctl.setup.Receipts;
import belfry.bellctl.setup.SettingsFiles;
import belfry.bellctl.setup.Shells;
import belfry.common.Text;
import belfry.common.options.Findings;
import belfry.v1.Finding;
import java.nio.file.Files;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Finds this user's running terminals and coding agents that are not set up to ring through us. */
final class UnheardPrograms {
  private UnheardPrograms() {}

  static void examine(Diagnosis diagnosis) {
    List<Integration> table = Integrations.all();
    Set<Finding> findings = new LinkedHashSet<>();
    Set<String> withoutBel = new TreeSet<>();
    for (int pid : OwnProcesses.all()) {
      String name = nameOf(pid);
      for (Integration program : table) {
        if (program.processes().contains(name)) {
          Desk desk = Desk.ofProcess(pid);
          boolean onlyShell = program.hasNoHook().test(desk);
          if (onlyShell) {
            lostBel(name, pid).ifPresentOrElse(findings::add, () -> withoutBel.add(name));
          }
          Integration hooked = onlyShell ? Integrations.loginShell() : program;
          String problem =
              name
                  + " is running, and "
                  + (onlyShell ? hooked.name() + " " : "")
                  + "is not set up to ";
          // A terminal does not start a login shell, so the login file need not have our line.
          hooked.needs().apply(desk).stream()
              .filter(need -> !onlyShell || need.file().equals(Shells.startUpFile(hooked.name())))
              .forEach(
                  need ->
                      findings.add(
                          Findings.of(
                              problem + need.purpose(),
                              cure(hooked.name(), need, hooked.afterwards()))));
        }
      }
    }
    List<String> stale = new Receipts().stalePrograms();
    if (!stale.isEmpty()) {
      findings.add(
          Findings.of(
              Receipts.describeStale(stale),
              Desk.controlInAShell() + " setup --yes " + String.join(" ", stale)));
    }
    if (withoutBel.isEmpty() && findings.isEmpty()) {
      diagnosis.pass("terminals", "no running terminal is known to keep its bell from us");
    }
    findings.forEach(finding -> diagnosis.fail("terminals", finding));
    for (String name : withoutBel) {
      diagnosis.limit("terminals", "in " + name + " we can hear no BEL, but only the shell's hook");
    }
  }

  /**
   * The name by which the table knows a process. For Node it is the name of the script. It is empty
   * for a process whose command line has our hook, since that one needs no setup.
   */
  private static String nameOf(int pid) {
    List<String> arguments = ProcessTable.SYSTEM.arguments(pid);
    if (String.join(" ", arguments).contains("belfry-ring")) {
      return "";
    }
    return arguments.size() > 1 && Text.lastPart(arguments.get(0)).equals("node")
        ? Text.lastPart(arguments.get(1))
        : ProcessTable.SYSTEM.name(pid);
  }

  /**
   * The fault of a native terminal that can ring only the compositor, if that is GNOME or KWin. On
   * another compositor there is no bell that we could hear.
   */
  private static Optional<Finding> lostBel(String name, int pid) {
    NativeBells bells = NativeBells.gather();
    String problem = name + " is running, and its BEL does not reach us";
    if (bells.kwin() == KdeBell.Kwin.WITHOUT_BELL) {
      String program = ProcessTable.SYSTEM.arguments(pid).stream().findFirst().orElse(name);
      String window = name.equals("gnome-terminal-server") ? " sleep 1; gnome-terminal" : "";
      return Optional.of(
          Findings.of(
              problem + ", since this KWin has no bell; on Xwayland it would",
              "GDK_BACKEND=x11 "
                  + Text.shellWord(program)
                  + " &"
                  + window
                  + "    # once all of its windows are closed"));
    }
    return bells.faults().stream()
        .findFirst()
        .map(fault -> Findings.of(problem, fault.getRemedy()));
  }

  /** {@code afterwards} is what the user must do once the need is met, or empty. */
  static String cure(String program, Need need, String afterwards) {
    if (need.addition() instanceof Advice advice) {
      return Findings.edit(need.file())
          + "    # "
          + advice.reason()
          + (advice.lines().isEmpty() ? "" : ": " + String.join("; ", advice.lines()));
    }
    Optional<String> obstacle = Files.exists(need.file()) ? need.obstacle() : Optional.empty();
    if (obstacle.isPresent()) {
      return Findings.edit(need.file())
          + "    # setup leaves it alone, since "
          + obstacle.get()
          + "; mend that, and run bellctl setup "
          + program;
    }
    String command =
        need.addition() instanceof AddedLines added
            ? SettingsFiles.appendCommand(need.file(), added.lines().toArray(String[]::new))
            : "bellctl setup --yes " + program;
    return afterwards.isEmpty() ? command : command + "    # then " + afterwards;
  }
}
