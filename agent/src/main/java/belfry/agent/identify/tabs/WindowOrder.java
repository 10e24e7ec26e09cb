package belfry.agent.identify.tabs;

import java.util.List;

/**
 * Matches a terminal's own list of its windows with the desktop's. They share no ids on Wayland,
 * but each has the oldest window first.
 */
final class WindowOrder {
  private WindowOrder() {}

  /** Returns 0 if the lists differ in length, as they do while a dialog is open. */
  static <T> int match(List<T> terminals, T wanted, List<Integer> desktops) {
    boolean isSure = terminals.size() == desktops.size() && terminals.contains(wanted);
    return isSure ? desktops.get(terminals.indexOf(wanted)) : 0;
  }
}
