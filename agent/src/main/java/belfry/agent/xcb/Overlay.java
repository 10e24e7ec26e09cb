package belfry.agent.xcb;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A coloured frame just inside a window's edge. Its four sides are children of that window, so
 * whatever covers the window covers them too. They take neither the focus nor any input.
 */
public final class Overlay implements AutoCloseable {
  private static final int CREATE_WINDOW = 1;
  private static final int GET_WINDOW_ATTRIBUTES = 3;
  private static final int DESTROY_WINDOW = 4;
  private static final int MAP_WINDOW = 8;
  private static final int GET_GEOMETRY = 14;
  private static final int ALLOC_COLOR = 84;
  private static final int VIEWABLE = 2;
  private static final int INPUT_OUTPUT = 1;
  private static final int BACKGROUND_OVERRIDE_SAVE_UNDER = 0x2 | 0x200 | 0x400;
  private static final int SHAPE_RECTANGLES = 1;
  private static final int INPUT_SHAPE = 2;
  private static final int OPAQUE = 0xff000000;

  private final Connection x;
  private final List<Integer> sides = new ArrayList<>();

  private Overlay(Connection x) {
    this.x = x;
  }

  /**
   * Shows a frame, or returns null if the target is not on view. {@code rgb} is 0xRRGGBB, and
   * {@code thickness} is in pixels.
   */
  public static @Nullable Overlay frame(Connection x, int target, int rgb, int thickness) {
    Packet state = x.call(new Request(GET_WINDOW_ATTRIBUTES, 0, 2).card32(target));
    Packet size = x.call(new Request(GET_GEOMETRY, 0, 2).card32(target));
    if (state == null || size == null || state.card8(26) != VIEWABLE) {
      return null;
    }
    Packet colour =
        x.call(
            new Request(ALLOC_COLOR, 0, 4)
                .card32(state.card32(28))
                .card16((rgb >> 16 & 0xff) * 0x101)
                .card16((rgb >> 8 & 0xff) * 0x101)
                .card16((rgb & 0xff) * 0x101));
    int pixel = (colour == null ? rgb : colour.card32(16)) | (size.card8(1) == 32 ? OPAQUE : 0);
    int width = size.card16(16);
    int height = size.card16(18);
    // The left and right sides are thinner, because text begins very close to the left edge.
    int slim = thickness / 2;
    Connection.Extension shape = x.extension("SHAPE");
    Overlay overlay = new Overlay(x);
    for (int[] side :
        new int[][] {
          {0, 0, width, thickness},
          {0, height - thickness, width, thickness},
          {0, 0, slim, height},
          {width - slim, 0, slim, height}
        }) {
      overlay.addSide(target, side, pixel, shape);
    }
    return overlay;
  }

  @Override
  public void close() {
    sides.forEach(side -> x.tell(new Request(DESTROY_WINDOW, 0, 2).card32(side)));
  }

  /** {@code place} is the left, top, width and height. */
  private void addSide(int parent, int[] place, int pixel, Connection.@Nullable Extension shape) {
    int window = x.newId();
    x.tell(
        new Request(CREATE_WINDOW, 0, 11)
            .card32(window)
            .card32(parent)
            .card16(place[0])
            .card16(place[1])
            .card16(place[2])
            .card16(place[3])
            .card16(0)
            .card16(INPUT_OUTPUT)
            .card32(0)
            .card32(BACKGROUND_OVERRIDE_SAVE_UNDER)
            .card32(pixel)
            .card32(1)
            .card32(1));
    if (shape != null) {
      // The input shape has no rectangles, so clicks go to whatever is beneath.
      x.tell(
          new Request(shape.opcode(), SHAPE_RECTANGLES, 4)
              .card8(0)
              .card8(INPUT_SHAPE)
              .at(8)
              .card32(window));
    }
    x.tell(new Request(MAP_WINDOW, 0, 2).card32(window));
    sides.add(window);
  }
}
