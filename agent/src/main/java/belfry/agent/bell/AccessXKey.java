package belfry.agent.bell;

import belfry.v1.Origin;
import java.util.List;

/**
 * What the slow keys or bounce keys of AccessX did with a key: held it, accepted it or refused it.
 */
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
