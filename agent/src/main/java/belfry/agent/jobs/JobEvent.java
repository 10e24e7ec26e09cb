package belfry.agent.jobs;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.agent.bell.Stamp;
import belfry.v1.BellOutcome;
import java.util.List;

/** Whatever can change the jobs. */
public sealed interface JobEvent {
  /**
   * News, an event of a session, or a beep that has rung.
   *
   * @param isInView needed only for the end of a session's turn
   */
  record Reported(Bell bell, long epochMillis, boolean isInView) implements JobEvent {}

  /** Something that happened to the job with that key. */
  record Happened(String key, What what) implements JobEvent {}

  enum What {
    /** The user has been taken to its place, or has had it in view for long enough. */
    SEEN,
    /** A key was read at its tty. */
    KEY,
    DISMISSED,
    PLACE_CLOSED,
    PROCESS_ENDED
  }

  /** A look-up has found where the job's place is now. */
  record Moved(String key, Place place) implements JobEvent {}

  /** The rules do not want the user troubled by the bell with that stamp. */
  record Ignored(Stamp stamp) implements JobEvent {}

  /** The speaker has answered for the bell with that stamp. */
  record Sounded(Stamp stamp, BellOutcome outcome) implements JobEvent {}

  /** The speaker has answered for that reminder, counting from 1, of the bell with that stamp. */
  record Reminded(Stamp stamp, int number, BellOutcome outcome) implements JobEvent {}

  /** One bell is about to ring for all the news that went unheard. */
  record CaughtUp() implements JobEvent {}

  /** The jobs that the last agent of this seat left. */
  record Restored(List<Job> jobs) implements JobEvent {}
}
