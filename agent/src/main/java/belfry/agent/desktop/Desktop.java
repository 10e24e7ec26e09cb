package belfry.agent.desktop;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.agent.bell.Program;
import belfry.agent.bell.View;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/** The windows and the keyboard of a seat. */
public interface Desktop {
  /** For a seat that has no display, for now or for good. */
  Desktop NONE = new Desktop() {};

  /** Ends the sentence "That cannot work". */
  default String name() {
    return "with no display";
  }

  /** Whether that works for every window. */
  default boolean has(Feature feature) {
    return false;
  }

  /** Whether keys go to that window. */
  default boolean hasFocus(View view) {
    return false;
  }

  /** The program that a window belongs to, with the window that carries its class. */
  default Optional<Program> programOf(int window) {
    return Optional.empty();
  }

  /** The windows that a process of this machine has put before the user. */
  default List<Integer> windowsOf(int pid) {
    return List.of();
  }

  /** Whether {@link #millisSinceKey} counts the keys that go to that place. */
  default boolean seesKeysOf(Place place) {
    return true;
  }

  /** The time since a key last moved. Which key is never asked. */
  default OptionalLong millisSinceKey() {
    return OptionalLong.empty();
  }

  /** The time since any input. */
  default OptionalLong millisSinceInput() {
    return OptionalLong.empty();
  }

  /** Whether {@link #millisSinceInput} can tell a key just now from one a second ago. */
  default boolean timesInputClosely() {
    return true;
  }

  /** What a keyboard's bell tells, such as "Shift latched"; empty if it is not worth words. */
  default String keyboardNews(Bell bell) {
    return "";
  }

  /** Flashes a window, or the screen if that is 0. Returns whether anything was shown. */
  default boolean flash(int window, FlashStyle style) {
    return false;
  }

  /** Until the window gets the focus. Returns whether there was one to mark. */
  default boolean markUrgent(int window) {
    return false;
  }

  /**
   * Asks to have the seat told when one of these gets the focus, or goes. Others no longer matter.
   */
  default void watchFocus(Set<Integer> windows) {}

  /** Shows the window and gives it the focus. Returns false if it has gone. */
  default boolean raise(int window) {
    return false;
  }
}
