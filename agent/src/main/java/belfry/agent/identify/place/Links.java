package belfry.agent.identify.place;

import belfry.agent.bell.Pane;
import belfry.agent.bell.Place;
import belfry.agent.bell.Sight;
import belfry.agent.bell.Tty;
import belfry.agent.bell.Typed;
import belfry.agent.bell.View;
import belfry.common.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A place as far as processes tell it, before its terminals are matched with windows.
 *
 * @param label the links that have names, the outermost first
 * @param pane the innermost one
 * @param tty the innermost one
 * @param typed what that tty tells
 */
public record Links(
    String label, Optional<Pane> pane, Tty tty, List<Terminal> terminals, Typed typed) {
  public static final Links NONE =
      new Links("", Optional.empty(), Tty.UNKNOWN, List.of(), Typed.NO);

  /**
   * A program that may show the place in a window.
   *
   * @param name empty unless it is known to be a terminal
   * @param window 0 if the terminal does not tell its programs which is theirs
   * @param otherTtys how many more the terminal holds; 0 if none of them can be in that window
   * @param reportsFocus it has told a multiplexer inside it that it has the focus
   */
  public record Terminal(
      int pid, String name, int window, int otherTtys, Sight sight, boolean reportsFocus) {
    public Terminal(int pid, String name, int window, int otherTtys) {
      this(pid, name, window, otherTtys, Sight.ACTIVE, false);
    }
  }

  public static Links of(Terminal terminal) {
    return new Links("", Optional.empty(), Tty.UNKNOWN, List.of(terminal), Typed.NO);
  }

  /** The links of something inside this place, which this place shows that well. */
  public Links inside(String innerLabel, Sight sight) {
    return inside(innerLabel, sight, false);
  }

  /** The links of what a multiplexer's client in this place shows. */
  public Links through(Multiplexer.Client client) {
    return inside("", client.sight(), client.focused());
  }

  /** As far as the terminals themselves have reported. */
  private boolean isOnShowInFocus() {
    return terminals.stream()
        .anyMatch(terminal -> terminal.reportsFocus() && terminal.sight().isOnShow());
  }

  public Links withTyped(Typed innermost) {
    return new Links(label, pane, tty, terminals, innermost);
  }

  public Links onTty(int device) {
    return new Links(label, pane, new Tty(device), terminals, typed);
  }

  /** {@code views} are the windows of its terminals. */
  public Place toPlace(List<View> views) {
    return new Place(label, pane, tty, views, typed, views.isEmpty() && isOnShowInFocus());
  }

  private Links inside(String innerLabel, Sight sight, boolean focused) {
    List<Terminal> seen = new ArrayList<>();
    for (Terminal terminal : terminals) {
      seen.add(
          new Terminal(
              terminal.pid(),
              terminal.name(),
              terminal.window(),
              terminal.otherTtys(),
              sight.through(terminal.sight()),
              focused || terminal.reportsFocus()));
    }
    String separator = label.isEmpty() || innerLabel.isEmpty() ? "" : ", ";
    return new Links(Text.cut(label + separator + innerLabel), pane, tty, seen, typed);
  }

  /** The same, with other terminals that may show it too. */
  public Links orIn(Links other) {
    List<Terminal> all = new ArrayList<>(terminals);
    all.addAll(other.terminals);
    return new Links(
        label.isEmpty() ? other.label : label,
        pane.isPresent() ? pane : other.pane,
        tty,
        all,
        typed);
  }
}
