package belfry.common.pulse;

import com.sun.jna.Callback;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import org.jspecify.annotations.Nullable;

/** libpulse's functions, as declared. Handles are {@code long}, so a call allocates nothing. */
final class LibPulse {
  static final int OPERATION_RUNNING = 0;

  static {
    Native.register(LibPulse.class, "libpulse.so.0");
  }

  /** libpulse calls this with each description, and then once more with none. */
  interface InfoCallback extends Callback {
    void invoke(long context, @Nullable Pointer info, int last, long userData);
  }

  interface EventCallback extends Callback {
    void invoke(long context, int event, int index, long userData);
  }

  private LibPulse() {}

  static native String pa_strerror(int error);

  static native long pa_mainloop_new();

  static native long pa_mainloop_get_api(long loop);

  static native int pa_mainloop_prepare(long loop, int timeoutMicros);

  static native int pa_mainloop_poll(long loop);

  static native int pa_mainloop_dispatch(long loop);

  static native void pa_mainloop_wakeup(long loop);

  static native void pa_mainloop_free(long loop);

  static native long pa_proplist_from_string(String text);

  static native void pa_proplist_free(long list);

  static native long pa_context_new_with_proplist(long api, String name, long list);

  static native int pa_context_connect(long context, long server, int flags, long spawnApi);

  static native int pa_context_get_state(long context);

  static native int pa_context_errno(long context);

  static native void pa_context_disconnect(long context);

  static native void pa_context_unref(long context);

  static native long pa_stream_new(long context, String name, int[] sampleSpec, long channelMap);

  static native int pa_stream_connect_playback(
      long stream,
      @Nullable String sink,
      int[] bufferAttr,
      int flags,
      long volume,
      long syncStream);

  static native int pa_stream_get_state(long stream);

  static native Pointer pa_stream_get_buffer_attr(long stream);

  static native long pa_stream_writable_size(long stream);

  static native int pa_stream_write(
      long stream, short[] data, long bytes, long freeCallback, long offset, int seek);

  static native long pa_stream_cork(long stream, int corked, long callback, long userData);

  static native long pa_stream_flush(long stream, long callback, long userData);

  static native long pa_stream_get_underflow_index(long stream);

  static native void pa_stream_unref(long stream);

  static native void pa_operation_unref(long operation);

  static native int pa_stream_get_index(long stream);

  static native int pa_stream_get_device_index(long stream);

  static native long pa_context_get_sink_info_by_index(
      long context, int index, InfoCallback callback, long userData);

  static native long pa_context_get_sink_input_info(
      long context, int index, InfoCallback callback, long userData);

  static native int pa_operation_get_state(long operation);

  static native void pa_operation_cancel(long operation);

  static native void pa_context_set_subscribe_callback(
      long context, EventCallback callback, long userData);

  static native long pa_context_subscribe(long context, int mask, long callback, long userData);

  static native long pa_context_get_sink_info_by_name(
      long context, String name, InfoCallback callback, long userData);

  static native long pa_context_remove_sample(
      long context, String name, long callback, long userData);

  static native long pa_ext_stream_restore_read(long context, InfoCallback callback, long userData);

  static native long pa_context_get_source_output_info_list(
      long context, InfoCallback callback, long userData);

  static native long pa_context_get_source_info_list(
      long context, InfoCallback callback, long userData);

  static native @Nullable String pa_proplist_gets(long list, String key);

  static native long pa_stream_set_buffer_attr(
      long stream, int[] bufferAttr, long callback, long userData);
}
