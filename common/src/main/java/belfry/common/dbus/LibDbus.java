package belfry.common.dbus;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import org.jspecify.annotations.Nullable;

/**
 * libdbus's functions, as declared. Handles are {@code long}, and we allocate the memory of each
 * iterator.
 */
final class LibDbus {
  static {
    Native.register(LibDbus.class, "libdbus-1.so.3");
  }

  private LibDbus() {}

  static native long dbus_connection_open_private(String address, long error);

  static native int dbus_connection_get_unix_fd(long connection, int[] descriptor);

  static native int dbus_connection_read_write(long connection, int timeoutMillis);

  static native long dbus_connection_pop_message(long connection);

  static native long dbus_connection_send_with_reply_and_block(
      long connection, long message, int timeoutMillis, Pointer error);

  static native int dbus_connection_send(long connection, long message, long serial);

  static native void dbus_connection_close(long connection);

  static native void dbus_connection_unref(long connection);

  static native void dbus_error_init(Pointer error);

  static native void dbus_error_free(Pointer error);

  static native long dbus_message_new_method_call(
      String destination, String path, String type, String method);

  static native long dbus_message_new_method_return(long call);

  static native int dbus_message_get_type(long message);

  static native void dbus_message_set_no_reply(long message, int noReply);

  static native void dbus_message_set_auto_start(long message, int start);

  static native @Nullable String dbus_message_get_member(long message);

  static native void dbus_message_unref(long message);

  static native void dbus_message_iter_init_append(long message, Pointer iterator);

  static native int dbus_message_iter_append_basic(Pointer iterator, int type, Pointer value);

  static native int dbus_message_iter_open_container(
      Pointer iterator, int type, @Nullable String signature, Pointer inner);

  static native int dbus_message_iter_close_container(Pointer iterator, Pointer inner);

  static native int dbus_message_iter_init(long message, Pointer iterator);

  static native int dbus_message_iter_get_arg_type(Pointer iterator);

  static native void dbus_message_iter_get_basic(Pointer iterator, Pointer value);

  static native void dbus_message_iter_recurse(Pointer iterator, Pointer inner);

  static native int dbus_message_iter_next(Pointer iterator);

  static native @Nullable String dbus_message_get_interface(long message);
}
