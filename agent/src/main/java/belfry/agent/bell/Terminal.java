package belfry.agent.bell;

/**
 * The outer end of a {@link Place}: a program that can show it in a window. That is usually a
 * terminal emulator, but may be an editor that holds a shell, or any X client that rang.
 *
 * @param pid 0 if it is not known
 * @param name empty unless the program is known to be a terminal emulator
 * @param tab the first process of its tty that shows the place, if the terminal is one that can be
 *     asked about its tabs; else 0
 * @param otherTtys how many more ttys it holds, or 0 if none of them can hide the place unknown to
 *     us
 * @param reportsFocus it has told a multiplexer inside it that it has the focus
 * @param view how well it shows the place, and in which window; the window is 0 if it is not known
 */
public record Terminal(
    int pid, String name, int tab, int otherTtys, boolean reportsFocus, View view) {
  public Terminal withView(View other) {
    return new Terminal(pid, name, tab, otherTtys, reportsFocus, other);
  }

  public Terminal reportingFocus() {
    return new Terminal(pid, name, tab, otherTtys, true, view);
  }

  public boolean canBeAsked() {
    return tab != 0;
  }

  /** Whether the place is hidden in a terminal that will tell us when that changes. */
  public boolean isInAHiddenTab() {
    return canBeAsked() && view.sight() == Sight.HIDDEN;
  }

  /** Whether it may get or lose the focus, or change its tab, without our seeing that. */
  boolean changesFocusUnseen() {
    if (name.isEmpty() || isInAHiddenTab()) {
      return false;
    }
    return view.window() == 0 || view.sight() == Sight.IN_SOME_TAB;
  }

  public Terminal seenAs(Sight inner) {
    return withView(new View(view.window(), view.exact(), inner.through(view.sight())));
  }
}
