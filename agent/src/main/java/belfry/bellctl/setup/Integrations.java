package belfry.bellctl.setup;

import java.util.List;
import java.util.stream.Stream;

/**
 * The one table of the programs that Belfry can set up. Setup takes its changes from it and the
 * doctor its cures, so the two always agree. To support another program, add a row to the class for
 * its kind.
 *
 * <p>The doctor builds the table on every run, so building a row must not start a program.
 */
public final class Integrations {
  private Integrations() {}

  public static List<Integration> all() {
    return Stream.of(
            List.of(OwnSettings.row(), StartAtLogin.row()),
            Shells.rows(),
            TerminalSettings.rows(),
            DesktopSettings.rows(),
            List.of(TmuxSettings.row()),
            CodingAgentHooks.rows())
        .flatMap(List::stream)
        .toList();
  }

  /**
   * What setup offers besides, to make Belfry seen. Every bell is heard without these, so the
   * doctor does not know of them. An extra may have the name of a row of {@link #all}.
   */
  static List<Integration> extras() {
    return List.of(TmuxExtras.row(), OwnSettings.notifyRow(), OwnSettings.speechRow());
  }

  /** The names that setup takes. */
  public static List<String> names() {
    return Stream.concat(all().stream(), extras().stream())
        .map(Integration::name)
        .distinct()
        .toList();
  }

  /** The row of the user's login shell, or bash's if we do not know that shell. */
  public static Integration loginShell() {
    List<Integration> shells = Shells.rows();
    return shells.stream()
        .filter(shell -> Shells.isLoginShell(shell.name()))
        .findFirst()
        .orElse(shells.get(0));
  }
}
