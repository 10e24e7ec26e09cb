package belfry.bellctl.commands;

import belfry.bellctl.setup.Desk;
import belfry.bellctl.setup.Integrations;
import belfry.bellctl.setup.OwnSettings;
import belfry.bellctl.setup.Questions;
import belfry.bellctl.setup.Setup;
import belfry.bellctl.setup.Undo;
import belfry.common.Failure;
import belfry.common.paths.UserPaths;
import belfry.common.posix.Posix;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** bellctl setup: runs {@link Setup} and then {@link FirstRun}, or else {@link Undo}. */
@Command(description = "Set up your shells, terminals, tmux and coding agents, and start Belfry.")
public final class SetupCommand extends Subcommand {
  /** The programs whose setup a running agent must be told of. */
  private static final List<String> READ_BY_THE_AGENT =
      List.of(OwnSettings.NAME, OwnSettings.NOTIFY, OwnSettings.SPEECH, "gnome", "kde", "konsole");

  @Parameters(paramLabel = "PROGRAM", description = "only these, whether they are found or not")
  private List<String> names = new ArrayList<>();

  @Option(names = "--yes", description = "do not ask")
  private boolean yes;

  @Option(names = "--dry-run", description = "only show the changes")
  private boolean dryRun;

  @Option(names = "--undo", description = "remove what setup has added")
  private boolean undo;

  @Override
  boolean run() {
    names.replaceAll(name -> name.toLowerCase(Locale.ROOT));
    checkNames();
    if (daemons().server().isPresent()) {
      throw Failure.usage("setup is for this account, and takes no --server");
    }
    checkHome();

    RunningAgents agents = new RunningAgents(daemons(), this::print);
    FirstRun firstRun = new FirstRun(daemons(), agents, this::print);
    Undo undoing = new Undo(this::print, agents::reload, dryRun);
    if (undo) {
      boolean isClean = undoing.run(names);
      if (names.isEmpty()) {
        agents.stopOwnAgents(dryRun);
      }
      firstRun.sayWhatIsLeft(Map.of());
      return isClean;
    }

    Desk desk = Desk.ofThisLogin();
    Setup setup = new Setup(this::print, undoing, names, desk);
    if (dryRun) {
      setup.dryRun();
      return true;
    }
    Optional<Questions> questions = yes ? Optional.empty() : Optional.of(new Questions(streams()));
    Setup.Result result = setup.run(questions, names.isEmpty() ? agents.planStart(desk) : "");
    if (result.wasDeclined()) {
      return true;
    }
    if (names.isEmpty() || names.stream().anyMatch(READ_BY_THE_AGENT::contains)) {
      agents.reload();
    }
    if (names.isEmpty()) {
      firstRun.showResult(desk, result);
    } else {
      firstRun.sayWhatIsLeft(result.leftToDo());
    }
    return true;
  }

  private void checkNames() {
    List<String> known = Integrations.names();
    for (String name : names) {
      if (!known.contains(name)) {
        throw Failure.usage(
            "setup does not know \"" + name + "\"; it knows " + String.join(", ", known));
      }
    }
  }

  /** Under sudo -E, HOME is the user's but the files that we made there would belong to root. */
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
}
