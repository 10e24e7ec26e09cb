package belfry.agent.source.compositor;

import static belfry.common.pulse.PulseConnection.Change.BEGAN;
import static belfry.common.pulse.PulseConnection.Change.CHANGED;
import static belfry.common.pulse.PulseConnection.Change.ENDED;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.source.compositor.NewStreams.Stream;
import belfry.common.Clock;
import org.junit.jupiter.api.Test;

class NewStreamsTest implements Clock {
  private final NewStreams streams = new NewStreams(this);
  private long now;

  @Override
  public long nanos() {
    return now;
  }

  @Override
  public long epochMillis() {
    return 0;
  }

  @Test
  void streamsThatBeginTogetherAreEachOfferedWithTheirOwnTime() {
    streams.note(BEGAN, 7);
    now = 5;
    streams.note(BEGAN, 8);
    streams.note(CHANGED, 7);
    assertThat(streams.next()).contains(new Stream(7, 0));
    assertThat(streams.next()).contains(new Stream(8, 5));
    assertThat(streams.next()).isEmpty();
  }

  @Test
  void streamThatCouldNotBeDescribedIsOfferedAgainWithItsFirstTime() {
    streams.note(BEGAN, 7);
    streams.next();
    now = 5;
    streams.note(CHANGED, 7);
    assertThat(streams.next()).contains(new Stream(7, 0));
  }

  @Test
  void streamThatChangesWhileItIsAskedAboutIsOneBell() {
    streams.note(BEGAN, 7);
    Stream asked = streams.next().orElseThrow();
    streams.note(CHANGED, 7);
    streams.settle(asked);
    streams.note(CHANGED, 7);
    assertThat(streams.next()).isEmpty();
  }

  @Test
  void streamThatHasEndedIsForgotten() {
    streams.note(BEGAN, 7);
    streams.note(ENDED, 7);
    assertThat(streams.next()).isEmpty();
  }
}
