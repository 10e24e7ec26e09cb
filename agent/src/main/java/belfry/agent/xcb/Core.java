package belfry.agent.xcb;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import belfry.common.Text;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The core protocol's atoms, properties, window tree and selections. */
public final class Core {
  public static final int NONE = 0;
  public static final int RESOURCE_MANAGER = 23;
  public static final int WM_HINTS = 35;
  public static final int WM_CLIENT_MACHINE = 36;
  public static final int WM_NAME = 39;
  public static final int WM_CLASS = 67;

  public static final int STRUCTURE_EVENTS = 0x20000;
  public static final int PROPERTY_EVENTS = 0x400000;

  public static final int FOCUS_IN = 9;
  public static final int FOCUS_OUT = 10;
  public static final int DESTROY_NOTIFY = 17;

  static final int PROPERTY_NOTIFY = 28;
  private static final int ALL_WINDOW_EVENTS = STRUCTURE_EVENTS | PROPERTY_EVENTS | 0x200000;
  private static final int CREATE_WINDOW = 1;
  private static final int CHANGE_WINDOW_ATTRIBUTES = 2;
  static final int GET_WINDOW_ATTRIBUTES = 3;
  private static final int QUERY_TREE = 15;
  private static final int INTERN_ATOM = 16;
  private static final int GET_ATOM_NAME = 17;
  private static final int CHANGE_PROPERTY = 18;
  private static final int GET_PROPERTY = 20;
  private static final int SET_SELECTION_OWNER = 22;
  private static final int GET_SELECTION_OWNER = 23;
  private static final int GRAB_SERVER = 36;
  private static final int UNGRAB_SERVER = 37;
  private static final int QUERY_POINTER = 38;
  static final int GET_INPUT_FOCUS = 43;
  private static final int GET_KEYBOARD_CONTROL = 103;
  private static final int INPUT_ONLY = 2;
  private static final int POINTER_ROOT = 1;
  private static final int EVENT_MASK = 0x800;
  private static final int STRING = 31;
  private static final int MAX_REMEMBERED_NAMES = 256;

  /** A window's parent, and its children from the lowest up. */
  public record Family(int parent, List<Integer> children) {}

  private final Connection x;
  private final Map<Integer, String> atomNames = new HashMap<>();
  private final Set<Integer> followed = new HashSet<>();

  private final int compoundText;

  public Core(Connection x) {
    this.x = x;
    compoundText = atom("COMPOUND_TEXT");
  }

  public int atom(String name) {
    byte[] text = name.getBytes(ISO_8859_1);
    Packet reply =
        x.call(
            new Request(INTERN_ATOM, 0, 2 + Request.words(text.length))
                .card16(text.length)
                .at(8)
                .bytes(text));
    return reply == null ? NONE : reply.card32(8);
  }

  /**
   * Returns an atom's name, cut to the length that a message may carry. It is empty for no atom.
   */
  public String atomName(int atom) {
    String name = atom == NONE ? "" : atomNames.get(atom);
    if (name == null) {
      Packet reply = x.call(new Request(GET_ATOM_NAME, 0, 2).card32(atom));
      if (reply == null) {
        return "";
      }
      name = Text.decodeField(reply.bytes(32, Math.min(reply.card16(8), Text.MAX_LENGTH)));
      if (atomNames.size() == MAX_REMEMBERED_NAMES) {
        atomNames.clear();
      }
      atomNames.put(atom, name);
    }
    return name;
  }

  /**
   * Asks for a property without waiting for the answer, so that many questions can share one round
   * trip.
   */
  public long askProperty(int window, int property, int maxBytes) {
    return x.ask(
        new Request(GET_PROPERTY, 0, 6)
            .card32(window)
            .card32(property)
            .at(20)
            .card32(maxBytes / 4));
  }

  /** Waits for a property's bytes. They are empty if there is no such property or window. */
  public byte[] propertyBytes(long asked) {
    Packet reply = x.reply(asked);
    return reply == null ? new byte[0] : reply.bytes(32, reply.card32(16) * (reply.card8(1) / 8));
  }

  /**
   * Waits for a property's text, and decodes it as its type says. It is empty if there is no such
   * property or window.
   */
  public String propertyText(long asked) {
    Packet reply = x.reply(asked);
    if (reply == null || reply.card8(1) != 8) {
      return "";
    }
    byte[] bytes = reply.bytes(32, reply.card32(16));
    return reply.card32(8) == compoundText
        ? Text.cut(CompoundText.decode(bytes))
        : Text.decodeField(bytes);
  }

  public int[] propertyNumbers(long asked) {
    Packet reply = x.reply(asked);
    return reply == null || reply.card8(1) != 32 ? new int[0] : reply.card32s(32, reply.card32(16));
  }

  public boolean isMapped(int window) {
    Packet reply = x.call(new Request(GET_WINDOW_ATTRIBUTES, 0, 2).card32(window));
    return reply != null && reply.card8(26) != 0;
  }

  public long askFamily(int window) {
    return x.ask(new Request(QUERY_TREE, 0, 2).card32(window));
  }

  public Family family(long asked) {
    Packet reply = x.reply(asked);
    if (reply == null) {
      return new Family(NONE, List.of());
    }
    List<Integer> children = new ArrayList<>();
    for (int child : reply.card32s(32, reply.card16(16))) {
      children.add(child);
    }
    return new Family(reply.card32(12), children);
  }

  /** Makes a window that is never shown, to own a selection or a property. */
  public int createHiddenWindow() {
    int window = x.newId();
    x.tell(
        new Request(CREATE_WINDOW, 0, 8)
            .card32(window)
            .card32(x.root())
            .at(16)
            .card16(1)
            .card16(1)
            .card16(0)
            .card16(INPUT_ONLY));
    return window;
  }

  public void setClass(int window, String instance, String className) {
    setText(window, WM_CLASS, (instance + "\0" + className + "\0").getBytes(ISO_8859_1));
  }

  public void setText(int window, int property, byte[] text) {
    setProperty(window, property, STRING, 8, text);
  }

  public void setNumbers(int window, int property, int type, int... numbers) {
    ByteBuffer value = ByteBuffer.allocate(4 * numbers.length).order(ByteOrder.nativeOrder());
    value.asIntBuffer().put(numbers);
    setProperty(window, property, type, 32, value.array());
  }

  /** {@code format} is the number of bits in each item of {@code value}. */
  private void setProperty(int window, int property, int type, int format, byte[] value) {
    x.tell(
        new Request(CHANGE_PROPERTY, 0, 6 + Request.words(value.length))
            .card32(window)
            .card32(property)
            .card32(type)
            .card8(format)
            .at(20)
            .card32(value.length / (format / 8))
            .bytes(value));
  }

  /**
   * Returns the window on which a focus, structure or property event was selected, or 0 for any
   * other event.
   */
  public static int windowOf(Packet event) {
    int type = event.type();
    return type == FOCUS_IN
            || type == FOCUS_OUT
            || (type >= DESTROY_NOTIFY && type <= PROPERTY_NOTIFY)
        ? event.card32(4)
        : NONE;
  }

  /** Replaces the events that this connection gets from a window. */
  public void selectEvents(int window, int mask) {
    x.tell(
        new Request(CHANGE_WINDOW_ATTRIBUTES, 0, 4)
            .card32(window)
            .card32(EVENT_MASK)
            .card32(followed.contains(window) ? ALL_WINDOW_EVENTS : mask));
  }

  /** Keeps a window's focus, structure and property events coming, whatever else is selected. */
  public void follow(int window) {
    followed.add(window);
    selectEvents(window, ALL_WINDOW_EVENTS);
  }

  /**
   * Stops following a window, and returns whether it was followed. Its events go on until the next
   * {@link #selectEvents}.
   */
  public boolean unfollow(int window) {
    return followed.remove(window);
  }

  public int selectionOwner(int selection) {
    Packet reply = x.call(new Request(GET_SELECTION_OWNER, 0, 2).card32(selection));
    return reply == null ? NONE : reply.card32(8);
  }

  /**
   * Takes a selection unless it has an owner. The server is grabbed meanwhile, so two clients that
   * try at once cannot both win.
   */
  public boolean claimSelection(int selection, int window) {
    x.tell(new Request(GRAB_SERVER, 0, 1));
    boolean free = selectionOwner(selection) == NONE;
    if (free) {
      x.tell(new Request(SET_SELECTION_OWNER, 0, 4).card32(window).card32(selection));
    }
    x.tell(new Request(UNGRAB_SERVER, 0, 1));
    x.flush();
    return free;
  }

  /** Returns once the server has handled every request so far. */
  public void sync() {
    x.call(new Request(GET_INPUT_FOCUS, 0, 1));
  }

  /**
   * Returns false once the deadline has passed. After that, a missing reply does not prove that a
   * property or window is missing.
   */
  public boolean answers() {
    return x.hasTimeLeft();
  }

  /**
   * Returns the window that keys go to now. If the focus follows the pointer, that is the innermost
   * window under it.
   */
  public int focus() {
    Packet reply = x.call(new Request(GET_INPUT_FOCUS, 0, 1));
    int focus = reply == null ? NONE : reply.card32(8);
    if (focus != POINTER_ROOT && !x.roots().contains(focus)) {
      return focus;
    }
    int underPointer = NONE;
    for (int child = x.root(); child != NONE; child = reply == null ? NONE : reply.card32(12)) {
      underPointer = child;
      reply = x.call(new Request(QUERY_POINTER, 0, 2).card32(child));
    }
    return underPointer;
  }

  /** Returns the settings of the core keyboard's bell, which {@code xset b} changes. */
  public @Nullable Feedback keyboardBell() {
    Packet reply = x.call(new Request(GET_KEYBOARD_CONTROL, 0, 1));
    return reply == null ? null : new Feedback(reply.card8(13), reply.card16(14), reply.card16(16));
  }
}
