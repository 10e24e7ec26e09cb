package belfry.bellctl.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.agent.identify.tmux.TmuxHook;
import belfry.bellctl.client.ReportRow;
import belfry.bellctl.doctor.Diagnosis;
import belfry.bellctl.doctor.Doctor;
import belfry.bellctl.setup.Advice;
import belfry.bellctl.setup.Change;
import belfry.bellctl.setup.Desk;
import belfry.bellctl.setup.Integration;
import belfry.bellctl.setup.Integrations;
import belfry.bellctl.setup.LeftAlone;
import belfry.bellctl.setup.Need;
import belfry.bellctl.setup.OwnSettings;
import belfry.bellctl.setup.Receipts;
import belfry.bellctl.setup.TmuxSettings;
import belfry.common.Failure;
import belfry.common.paths.UserPaths;
import belfry.common.posix.Posix;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Shows and makes the changes of {@link Integrations}, or takes them back. */
@Command(
    description = "Set up your shells, terminals, tmux and coding agents, and start the agent.")
public final class SetupCommand extends Subcommand {
  @Parameters(paramLabel = "PROGRAM", description = "only these, whether they are found or not")
  private List<String> names = new ArrayList<>();

  @Option(names = "--yes", description = "do not ask")
  private boolean yes;

  @Option(names = "--dry-run", description = "only show the changes")
  private boolean dryRun;

  @Option(names = "--undo", description = "remove what setup has added")
  private boolean undo;

  private final Receipts receipts = new Receipts();
  private final BufferedReader answers =
      new BufferedReader(new InputStreamReader(System.in, UTF_8));

  @Override
  boolean run() {
    List<Integration> table = Integrations.all();
    List<String> known = table.stream().map(Integration::name).toList();
    names.replaceAll(name -> name.toLowerCase(Locale.ROOT));
    for (String name : names) {
      if (!known.contains(name)) {
        throw Failure.usage(
            "setup does not know \"" + name + "\"; it knows " + String.join(", ", known));
      }
    }
    if (daemons().server().isPresent()) {
      throw Failure.usage("setup is for this account, and takes no --server");
    }
    checkHome();
    if (undo) {
      return undo(names);
    }
    // These are set up again whether they are found or not, as they were before.
    List<String> moved = undoStale();
    return setUp(
        table.stream()
            .filter(
                program ->
                    names.isEmpty()
                        ? moved.contains(program.name()) || program.isPresent().getAsBoolean()
                        : names.contains(program.name()))
            .toList());
  }

  private boolean setUp(List<Integration> programs) {
    Desk desk = Desk.ofThisLogin();
    List<String> ready = new ArrayList<>();
    List<String> todo = new ArrayList<>();
    for (Integration program : programs) {
      List<Need> needs = program.needs().apply(desk);
      boolean changed = false;
      for (Need need : needs) {
        changed |= offer(program, need);
      }
      if (needs.isEmpty()) {
        ready.add(program.name());
      }
      if (changed && program.name().equals(TmuxSettings.NAME)) {
        TmuxHook.setOnRunningServers(desk.ring());
      }
      if (changed && !program.afterwards().isEmpty()) {
        todo.add(program.name() + ": " + program.afterwards() + ".");
      }
    }
    if (!ready.isEmpty()) {
      say("Nothing to change for " + String.join(", ", ready) + ".");
    }
    if (dryRun) {
      say("This was a dry run, which changed nothing.");
      return true;
    }
    todo.forEach(this::say);
    FirstRun agent = new FirstRun(daemons(), this::print);
    if (names.isEmpty() || names.contains(OwnSettings.NAME)) {
      agent.reload();
    }
    if (names.isEmpty() && agent.start(desk, this::agrees)) {
      agent.playSamples();
      new Doctor(daemons(), new Diagnosis(pass -> {}, this::print)).examineDesktop();
      say(
          "If a bell is missing or doubled, run bellctl doctor. To take all this back, bellctl setup --undo.");
    }
    return true;
  }

  /** Returns whether the file was changed. */
  private boolean offer(Integration program, Need need) {
    ReportRow shown =
        new ReportRow().say(program.name() + ": " + atHome(need.file()) + ", to " + need.purpose());
    ReportRow result = row(program.name(), need.file()).with("lines", need.addition().lines());
    boolean changed = false;
    try {
      Change change = Change.prepare(need);
      need.addition().lines().forEach(line -> shown.say("  + " + line));
      print(shown);
      changed = !dryRun && agrees("Add this?");
      if (changed) {
        change.make(program.name(), receipts);
      }
      result.with("result", changed ? "added" : dryRun ? "shown" : "declined");
    } catch (LeftAlone e) {
      boolean advice = need.addition() instanceof Advice;
      if (!changed) {
        print(shown);
      }
      result
          .with("result", "left")
          .with("reason", e.reason())
          .say(
              "  Left alone, since "
                  + e.reason()
                  + (!advice
                      ? ". Add this yourself:"
                      : need.addition().lines().isEmpty() ? "." : ":"));
      need.addition().lines().forEach(line -> result.say("    " + line));
      changed = false;
    }
    print(result.say(""));
    return changed;
  }

  /** Returns the programs whose lines it took out. */
  private List<String> undoStale() {
    List<String> stale =
        receipts.stalePrograms().stream()
            .filter(name -> names.isEmpty() || names.contains(name))
            .toList();
    if (stale.isEmpty()) {
      return stale;
    }
    say("Belfry has moved, and its old place is still named for " + String.join(", ", stale) + ".");
    if (dryRun || !agrees("Take those lines out, to add new ones?")) {
      return List.of();
    }
    undo(stale);
    return stale;
  }

  /** Of every program, if none is given. */
  private boolean undo(List<String> programs) {
    List<Path> left = new ArrayList<>();
    boolean any = false;
    for (Receipts.Receipt receipt : receipts.newestFirst()) {
      // What was made for a file that is left alone must go with it, at the next undo.
      if ((!programs.isEmpty() && !programs.contains(receipt.program()))
          || left.stream().anyMatch(file -> file.startsWith(receipt.path()))) {
        continue;
      }
      String place = receipt.program() + ": " + atHome(receipt.path());
      try {
        if (receipt.undo(dryRun)) {
          any = true;
          print(
              row(receipt.program(), receipt.path())
                  .with("result", dryRun ? "shown" : "removed")
                  .say(place + (dryRun ? ": would remove" : ": removed") + " what setup added"));
        }
        if (!dryRun) {
          receipts.forget(receipt);
        }
        if (!dryRun && receipt.program().equals(TmuxSettings.NAME)) {
          TmuxHook.unsetOnRunningServers();
        }
      } catch (LeftAlone e) {
        left.add(receipt.path());
        print(
            row(receipt.program(), receipt.path())
                .with("result", "left")
                .with("reason", e.reason())
                .say(place + ": left alone, since " + e.reason() + "; mend that, and undo again"));
      }
    }
    if (any && !dryRun) {
      new FirstRun(daemons(), this::print).reload();
    } else if (!any && left.isEmpty()) {
      say("There is nothing of setup's to remove.");
    }
    return left.isEmpty();
  }

  private boolean agrees(String question) {
    while (!yes) {
      System.err.print(question + " [Y/n] ");
      String answer;
      try {
        answer = answers.readLine();
      } catch (IOException e) {
        throw Failure.of("cannot read the answer", e);
      }
      if (answer == null) {
        System.err.println();
        throw new Failure("no answer came; give --yes to agree to all, or --dry-run to look");
      }
      if (answer.strip().matches("(?i)|y|yes|n|no")) {
        return !answer.strip().matches("(?i)no?");
      }
    }
    return true;
  }

  /** Under sudo -E, new files would belong to root. */
  private static void checkHome() {
    try {
      if (!Files.getAttribute(UserPaths.home(), "unix:uid").equals(Posix.userId())) {
        throw new Failure(
            UserPaths.home() + " belongs to another user; run setup as that user, without sudo");
      }
    } catch (IOException e) {
      throw Failure.of("cannot use the home directory " + UserPaths.home(), e);
    }
  }

  private void say(String line) {
    print(new ReportRow().say(line));
  }

  private static ReportRow row(String program, Path file) {
    return new ReportRow().with("program", program).with("file", file.toString());
  }

  private static String atHome(Path file) {
    return file.startsWith(UserPaths.home())
        ? "~/" + UserPaths.home().relativize(file)
        : file.toString();
  }
}
