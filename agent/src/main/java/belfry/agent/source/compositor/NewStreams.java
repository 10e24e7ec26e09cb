package belfry.agent.source.compositor;

import belfry.common.Clock;
import belfry.common.pulse.PulseConnection.Change;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The playback streams that we have yet to ask the sound server about. PipeWire may announce a
 * stream before it can describe it, so a stream is offered again at each change until it is
 * settled.
 */
final class NewStreams {
  /** A stream, with the time at which it was announced. */
  record Stream(int index, long nanos) {}

  private final Clock clock;
  private final Map<Integer, Stream> unsettled = new HashMap<>();
  private final Set<Stream> due = new LinkedHashSet<>();

  NewStreams(Clock clock) {
    this.clock = clock;
  }

  void note(Change change, int index) {
    if (change == Change.BEGAN) {
      unsettled.put(index, new Stream(index, clock.nanos()));
    }
    Stream stream = unsettled.get(index);
    if (stream == null) {
      return;
    }
    if (change == Change.ENDED) {
      settle(stream);
    } else {
      due.add(stream);
    }
  }

  Optional<Stream> next() {
    Iterator<Stream> oldestFirst = due.iterator();
    if (!oldestFirst.hasNext()) {
      return Optional.empty();
    }
    Stream stream = oldestFirst.next();
    oldestFirst.remove();
    return Optional.of(stream);
  }

  void settle(Stream stream) {
    unsettled.remove(stream.index());
    due.remove(stream);
  }

  void clear() {
    unsettled.clear();
    due.clear();
  }
}
