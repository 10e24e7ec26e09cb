package belfry.agent.x11;

import org.jspecify.annotations.Nullable;

/** A coloured window laid over another. It takes neither the focus nor any input. */
public final class Overlay implements AutoCloseable {
  private static final int CREATE_WINDOW = 1;
  private static final int GET_WINDOW_ATTRIBUTES = 3;
  private static final int DESTROY_WINDOW = 4;
  private static final int MAP_WINDOW = 8;
  private static final int GET_GEOMETRY = 14;
  private static final int TRANSLATE_COORDINATES = 40;
  private static final int ALLOC_COLOR = 84;
  private static final int VIEWABLE = 2;
  private static final int INPUT_OUTPUT = 1;
  private static final int BACKGROUND_OVERRIDE_SAVE_UNDER = 0x2 | 0x200 | 0x400;
  private static final int SHAPE_RECTANGLES = 1;
  private static final int INPUT_SHAPE = 2;
  private static final int CARDINAL = 6;

  private final Connection x;
  private final int window;

  private Overlay(Connection x, int window) {
    this.x = x;
    this.window = window;
  }

  /**
   * Null if the target is not on view. {@code rgb} is 0xRRGGBB; only a compositor heeds {@code
   * opacity}.
   */
  public static @Nullable Overlay cover(
      Connection x, Core core, int target, int rgb, double opacity) {
    Packet state = x.call(new Request(GET_WINDOW_ATTRIBUTES, 0, 2).card32(target));
    Packet size = x.call(new Request(GET_GEOMETRY, 0, 2).card32(target));
    if (state == null || size == null || state.card8(26) != VIEWABLE) {
      return null;
    }
    int root = size.card32(8);
    Packet place = x.call(new Request(TRANSLATE_COORDINATES, 0, 4).card32(target).card32(root));
    Packet screen = x.call(new Request(GET_WINDOW_ATTRIBUTES, 0, 2).card32(root));
    if (place == null || screen == null) {
      return null;
    }
    Packet colour =
        x.call(
            new Request(ALLOC_COLOR, 0, 4)
                .card32(screen.card32(28))
                .card16((rgb >> 16 & 0xff) * 0x101)
                .card16((rgb >> 8 & 0xff) * 0x101)
                .card16((rgb & 0xff) * 0x101));
    int window = x.newId();
    x.tell(
        new Request(CREATE_WINDOW, 0, 11)
            .card32(window)
            .card32(root)
            .card16(place.int16(12))
            .card16(place.int16(14))
            .card16(size.card16(16))
            .card16(size.card16(18))
            .card16(0)
            .card16(INPUT_OUTPUT)
            .card32(0)
            .card32(BACKGROUND_OVERRIDE_SAVE_UNDER)
            .card32(colour == null ? 1 : colour.card32(16))
            .card32(1)
            .card32(1));
    Connection.Extension shape = x.extension("SHAPE");
    if (shape != null) {
      // No rectangles: clicks go to whatever is beneath.
      x.tell(
          new Request(shape.opcode(), SHAPE_RECTANGLES, 4)
              .card8(0)
              .card8(INPUT_SHAPE)
              .at(8)
              .card32(window));
    }
    core.setNumbers(
        window,
        core.atom("_NET_WM_WINDOW_OPACITY"),
        CARDINAL,
        (int) (long) (opacity * 0xffffffffL));
    x.tell(new Request(MAP_WINDOW, 0, 2).card32(window));
    return new Overlay(x, window);
  }

  @Override
  public void close() {
    x.tell(new Request(DESTROY_WINDOW, 0, 2).card32(window));
  }
}
