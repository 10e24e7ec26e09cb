package belfry.agent.desktop;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.agent.bell.Program;
import belfry.agent.bell.View;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/**
 * The windows and the keyboard of a seat. Only the event loop may use it. Each default is the
 * answer of a desktop that cannot tell, or cannot do what is asked.
 */
public interface Desktop {
  /** The desktop of a seat that has no display. */
  Desktop NONE = new Desktop() {};

  /**
   * Returns words that complete a message such as "-flash cannot work", for instance "under sway".
   */
  default String name() {
    return "with no display";
  }

  /** Whether the feature works for every window. */
  default boolean has(Feature feature) {
    return false;
  }

  /** Whether keys go to that window. */
  default boolean hasFocus(View view) {
    return false;
  }

  /** Returns the window that keys go to, or 0 if there is none or it is not known. */
  default int focusedWindow() {
    return 0;
  }

  /** Returns the D-Bus object path that a GTK window exports, or an empty string. */
  default String busPathOf(int window) {
    return "";
  }

  /**
   * Returns the program that owns a window. The result names the window that carries the program's
   * class.
   */
  default Optional<Program> programOf(int window) {
    return Optional.empty();
  }

  /** Returns the windows that a process of this machine shows to the user. */
  default List<Integer> windowsOf(int pid) {
    return List.of();
  }

  /** The same windows, the one that last had the focus first. Empty if that order is not known. */
  default List<Integer> byLastFocus(int pid) {
    return List.of();
  }

  /** Whether {@link #millisSinceKey} counts the keys that go to that place. */
  default boolean seesKeysOf(Place place) {
    return true;
  }

  /** Returns the time since a key was last pressed or released. We never ask which key it was. */
  default OptionalLong millisSinceKey() {
    return OptionalLong.empty();
  }

  /** Returns the time since any input, from the keyboard or the pointer. */
  default OptionalLong millisSinceInput() {
    return OptionalLong.empty();
  }

  /**
   * Describes an AccessX bell in words, such as "Shift latched". Empty if there is nothing worth
   * saying.
   */
  default String keyboardNews(Bell bell) {
    return "";
  }

  /** Flashes a window, or the screen if that is 0. Returns whether anything was shown. */
  default boolean flash(int window, FlashStyle style) {
    return false;
  }

  /**
   * Marks a window as urgent until it gets the focus. Returns whether there was a window to mark.
   */
  default boolean markUrgent(int window) {
    return false;
  }

  /**
   * Asks that the seat be told when one of these windows gets the focus or closes, and if possible
   * when it loses the focus. Windows from earlier calls need no longer be watched.
   */
  default void watchFocus(Set<Integer> windows) {}

  /** Shows the window and gives it the focus. Returns false if it has gone. */
  default boolean raise(int window) {
    return false;
  }
}
