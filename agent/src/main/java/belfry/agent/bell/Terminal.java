package belfry.agent.bell;

/**
 * The outer end of a {@link Place}: a program that can show it in a window. That is usually a
 * terminal emulator, but may be an editor that holds a shell, or any X client that rang.
 *
 * @param pid 0 if it is not known
 * @param name empty unless the program is known to be a terminal emulator
 * @param otherTtys how many more ttys it holds, or 0 if none of them can be a tab of the same
 *     window
 * @param reportsFocus it has told a multiplexer inside it that it has the focus
 * @param view how well it shows the place, and in which window; the window is 0 if it is not known
 */
public record Terminal(int pid, String name, int otherTtys, boolean reportsFocus, View view) {
  public Terminal withView(View other) {
    return new Terminal(pid, name, otherTtys, reportsFocus, other);
  }

  public Terminal reportingFocus() {
    return new Terminal(pid, name, otherTtys, true, view);
  }

  Terminal seenAs(Sight inner) {
    return withView(new View(view.window(), view.exact(), inner.through(view.sight())));
  }
}
