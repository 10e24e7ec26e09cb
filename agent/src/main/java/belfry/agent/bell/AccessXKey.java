package belfry.agent.bell;

import belfry.v1.Origin;
import java.util.List;

/** A key that slow keys or bounce keys held, let through or refused. */
public record AccessXKey(Stamp stamp, int keycode, int detail, int slowKeysDelay, int debounceDelay)
    implements Event {
  /** The name of each {@code detail}. */
  public static final List<String> DETAILS =
      List.of("skpress", "skaccept", "skreject", "skrelease", "bkaccept", "bkreject", "warning");

  @Override
  public Origin origin() {
    return Origin.ORIGIN_ACCESSX;
  }
}
