package belfry.agent.source.x11;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.xcb.BellRequest;
import belfry.agent.xcb.Feedback;
import belfry.agent.xcb.XkbEvent;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RequestMatcherTest {
  private final RequestMatcher matcher = new RequestMatcher(request -> true, true, () -> {});

  @Test
  void eventsTakeTheirRequestsInOrder() {
    for (int client : new int[] {1, 2, 1}) {
      matcher.requested(client, 10, BellRequest.core(0));
    }
    assertThat(Stream.generate(() -> matcher.takeCause(event(10)).client().base).limit(3))
        .containsExactly(1, 2, 1);
    assertThat(matcher.takeCause(event(10))).isNull();
  }

  @Test
  void requestThatRaisedNoEventIsPassedOver() {
    matcher.requested(
        1,
        10,
        new BellRequest(BellRequest.Kind.XKB, 0x100, 0x300, 0x400, 0, 0, 0, 7, 99, false, false));
    matcher.requested(2, 10, BellRequest.core(0));
    assertThat(matcher.takeCause(event(10)).client().base).isEqualTo(2);
  }

  @Test
  void neitherAnOldNorALaterRequestIsACause() {
    matcher.requested(1, 10, BellRequest.core(0));
    matcher.requested(2, 1001, BellRequest.core(0));
    assertThat(matcher.takeCause(event(1000))).isNull();
    assertThat(matcher.hasPassed(1000)).isTrue();
  }

  @Test
  void bellStaysWithItsClientThoughTheIdPassesOn() {
    matcher.requested(1, 10, BellRequest.core(0));
    matcher.left(1);
    matcher.arrived(1);
    Client ringer = matcher.takeCause(event(10)).client();
    assertThat(ringer.succeeded).isTrue();
    assertThat(matcher.takeNewcomer()).isNotSameAs(ringer);
  }

  private static XkbEvent.Bell event(int time) {
    return BellRequest.core(0).asEvent(new XkbEvent.Header(0, time, 3), new Feedback(50, 400, 100));
  }
}
