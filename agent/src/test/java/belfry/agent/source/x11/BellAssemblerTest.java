package belfry.agent.source.x11;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.xcb.BellRequest;
import belfry.v1.Origin;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BellAssemblerTest {
  @ParameterizedTest
  @CsvSource({
    "CORE,false,ORIGIN_CORE",
    "XKB,false,ORIGIN_DEVICE",
    "XINPUT,false,ORIGIN_DEVICE",
    "XKB,true,ORIGIN_FORCED"
  })
  void bellWithNoEventTakesItsOriginFromItsRequest(
      BellRequest.Kind kind, boolean forced, Origin origin) {
    assertThat(BellAssembler.originOf(request(kind, forced))).isEqualTo(origin);
  }

  @ParameterizedTest
  @CsvSource({
    "'',CORE,ORIGIN_CORE",
    "'',XKB,ORIGIN_XKB",
    "'',,ORIGIN_XKB",
    "AX_StickyLatch,,ORIGIN_ACCESSX"
  })
  void eventIsACoreBellOnlyIfItsRequestWasSeen(String name, BellRequest.Kind kind, Origin origin) {
    RequestMatcher.Seen cause =
        kind == null ? null : new RequestMatcher.Seen(new Client(1), 0, request(kind, false));
    assertThat(BellAssembler.originOf(name, cause)).isEqualTo(origin);
  }

  private static BellRequest request(BellRequest.Kind kind, boolean forced) {
    return new BellRequest(kind, 7, 0, 0, 0, 0, 0, 0, 0, forced, false);
  }
}
