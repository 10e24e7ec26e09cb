package belfry.agent.xcb;

import com.sun.jna.Native;
import com.sun.jna.Pointer;

/** libxcb's functions, as declared. Handles are {@code long}. */
final class LibXcb {
  static {
    Native.register(LibXcb.class, "libxcb.so.1");
  }

  private LibXcb() {}

  static native long xcb_connect(String display, int[] screen);

  static native int xcb_connection_has_error(long connection);

  static native void xcb_disconnect(long connection);

  static native Pointer xcb_get_setup(long connection);

  static native int xcb_get_file_descriptor(long connection);

  static native int xcb_generate_id(long connection);

  static native long xcb_send_request64(
      long connection, int flags, long vector, long[] description);

  static native int xcb_flush(long connection);

  static native int xcb_poll_for_reply64(long connection, long request, long[] reply, long error);

  static native void xcb_discard_reply64(long connection, long request);

  static native long xcb_poll_for_event(long connection);
}
