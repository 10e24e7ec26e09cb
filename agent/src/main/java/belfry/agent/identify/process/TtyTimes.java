package belfry.agent.identify.process;

import belfry.agent.bell.Tty;
import belfry.agent.bell.Typed;

/**
 * When ttys were last written and read, and never what. Any thread may ask. Each moment is in
 * milliseconds since the epoch.
 */
public interface TtyTimes {
  /** Whether anything may have been written to that tty since that moment. */
  boolean mayHaveOutput(Tty tty, long since);

  /** Whether it was being written already well before that moment, as by a build's progress. */
  boolean wasBusyBefore(Tty tty, long since);

  /** Whether a key was read there that could have caused a BEL at that moment or later. */
  Typed typedTo(Tty tty, long since);
}
