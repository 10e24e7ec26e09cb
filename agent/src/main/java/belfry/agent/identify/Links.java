package belfry.agent.identify;

import belfry.agent.bell.Pane;
import belfry.agent.bell.Sight;
import belfry.common.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A place as far as processes tell it, before its terminals are matched with windows.
 *
 * @param label the links that have names, the outermost first
 * @param pane the innermost one
 */
record Links(String label, Optional<Pane> pane, List<Terminal> terminals) {
  static final Links NONE = new Links("", Optional.empty(), List.of());

  /**
   * A program that may show the place in a window.
   *
   * @param name empty unless it is known to be a terminal
   * @param window 0 if the terminal does not tell its programs which is theirs
   * @param otherTtys how many more the terminal holds; 0 if none of them can be in that window
   */
  record Terminal(int pid, String name, int window, int otherTtys, Sight sight) {}

  static Links of(Terminal terminal) {
    return new Links("", Optional.empty(), List.of(terminal));
  }

  /** The links of something inside this place, which this place shows that well. */
  Links inside(String innerLabel, Sight sight) {
    List<Terminal> seen = new ArrayList<>();
    for (Terminal terminal : terminals) {
      seen.add(
          new Terminal(
              terminal.pid(),
              terminal.name(),
              terminal.window(),
              terminal.otherTtys(),
              sight.through(terminal.sight())));
    }
    String separator = label.isEmpty() || innerLabel.isEmpty() ? "" : ", ";
    return new Links(Text.cut(label + separator + innerLabel), pane, seen);
  }

  /** The same, with other terminals that may show it too. */
  Links orIn(Links other) {
    List<Terminal> all = new ArrayList<>(terminals);
    all.addAll(other.terminals);
    return new Links(
        label.isEmpty() ? other.label : label, pane.isPresent() ? pane : other.pane, all);
  }
}
