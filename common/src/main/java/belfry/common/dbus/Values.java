package belfry.common.dbus;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Converts a message's arguments to and from Java. Each is a String, an Integer for any number, or
 * a List for any container.
 */
final class Values {
  private static final int ITERATOR_BYTES = 128;

  /** The type codes of an array, a struct, a dictionary's entry and a variant. */
  private static final String CONTAINER_TYPES = "arev";

  /** The type codes of a string, an object path and a signature. */
  private static final String TEXT_TYPES = "sog";

  private Values() {}

  /**
   * {@code types} has one D-Bus type for each value, with spaces between. An item of {@code a{sv}}
   * is a {@link Map.Entry} whose value is a byte.
   */
  static void write(long message, String types, Object[] values) {
    try (Memory iterator = new Memory(ITERATOR_BYTES)) {
      LibDbus.dbus_message_iter_init_append(message, iterator);
      String[] each = types.split(" ", -1);
      for (int i = 0; i < values.length; i++) {
        write(iterator, each[i], values[i]);
      }
    }
  }

  static List<Object> read(long message) {
    try (Memory iterator = new Memory(ITERATOR_BYTES)) {
      return LibDbus.dbus_message_iter_init(message, iterator) == 0 ? List.of() : read(iterator);
    }
  }

  private static void write(Pointer iterator, String type, Object value) {
    if (value instanceof List<?> items) {
      String itemType = type.substring(1);
      inContainer(
          iterator, 'a', itemType, inner -> items.forEach(it -> write(inner, itemType, it)));
    } else if (value instanceof Map.Entry<?, ?> entry) {
      inContainer(
          iterator,
          'e',
          null,
          inner -> {
            write(inner, "s", entry.getKey());
            inContainer(inner, 'v', "y", variant -> write(variant, "y", entry.getValue()));
          });
    } else {
      writeBasic(iterator, type, value);
    }
  }

  private static void inContainer(
      Pointer iterator, char code, @Nullable String itemType, Consumer<Pointer> fill) {
    try (Memory inner = new Memory(ITERATOR_BYTES)) {
      LibDbus.dbus_message_iter_open_container(iterator, code, itemType, inner);
      fill.accept(inner);
      LibDbus.dbus_message_iter_close_container(iterator, inner);
    }
  }

  private static void writeBasic(Pointer iterator, String type, Object value) {
    byte[] text = (value.toString().replace("\0", "") + "\0").getBytes(UTF_8);
    try (Memory slot = new Memory(8L + text.length)) {
      slot.write(8, text, 0, text.length);
      // Every machine that we run on is little-endian, so a long serves for a number of any size.
      slot.setLong(
          0, value instanceof Number number ? number.longValue() : Pointer.nativeValue(slot) + 8);
      LibDbus.dbus_message_iter_append_basic(iterator, type.charAt(0), slot);
    }
  }

  private static List<Object> read(Pointer iterator) {
    List<Object> values = new ArrayList<>();
    try (Memory slot = new Memory(ITERATOR_BYTES)) {
      for (int type = LibDbus.dbus_message_iter_get_arg_type(iterator);
          type != 0;
          type = nextType(iterator)) {
        slot.clear();
        if (CONTAINER_TYPES.indexOf(type) >= 0) {
          LibDbus.dbus_message_iter_recurse(iterator, slot);
          values.add(read(slot));
        } else {
          LibDbus.dbus_message_iter_get_basic(iterator, slot);
          boolean text = TEXT_TYPES.indexOf(type) >= 0;
          values.add(text ? slot.getPointer(0).getString(0, "UTF-8") : slot.getInt(0));
        }
      }
    }
    return values;
  }

  /** Moves on to the next value and returns its type, or 0 at the end. */
  private static int nextType(Pointer iterator) {
    LibDbus.dbus_message_iter_next(iterator);
    return LibDbus.dbus_message_iter_get_arg_type(iterator);
  }
}
