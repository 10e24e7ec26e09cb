package belfry.bellctl.setup;

import java.util.List;
import java.util.stream.Stream;

/** The table of programs, from which setup makes its changes and the doctor its cures. */
public final class Integrations {
  private Integrations() {}

  public static List<Integration> all() {
    return Stream.of(
            OwnSettings.all(),
            Shells.all(),
            TerminalSettings.all(),
            List.of(TmuxSettings.row()),
            CodingAgentHooks.all())
        .flatMap(List::stream)
        .toList();
  }

  /** That of the user's login shell, or else bash's. */
  public static Integration loginShell() {
    return Shells.all().stream()
        .filter(shell -> Shells.isLoginShell(shell.name()))
        .findFirst()
        .orElse(Shells.all().get(0));
  }
}
