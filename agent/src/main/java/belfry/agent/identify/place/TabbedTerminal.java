package belfry.agent.identify.place;

import belfry.agent.bell.View;
import java.io.IOException;

/**
 * A terminal emulator that can be asked about its tabs. A tab is known by the terminal's pid and
 * the first process of its tty. The methods block, and throw if the terminal will not say.
 */
public interface TabbedTerminal {
  /** A terminal that takes longer than this to answer is passed over, so that the bell goes on. */
  int ANSWER_MILLIS = 150;

  /** The user is waiting for a tab to be selected, and a busy terminal is still worth the wait. */
  int SELECT_MILLIS = 2000;

  boolean isCalled(String processName);

  /** How well the tab is shown now, and in which window. The window is 0 if it is not known. */
  View find(int terminal, int leader) throws IOException;

  /** Brings the tab to the front of its window. */
  void select(int terminal, int leader) throws IOException;

  /** For the doctor. Throws, with the reason, if the terminal will not tell of that tab. */
  void check(int terminal, int leader) throws IOException;

  /** Whether the process {@code hook} is known to have been started for a BEL in that tab. */
  default boolean isHookOf(int terminal, int leader, int hook) {
    return false;
  }
}
