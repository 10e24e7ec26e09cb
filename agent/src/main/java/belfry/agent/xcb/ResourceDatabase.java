package belfry.agent.xcb;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.util.Optional;

/**
 * An Xrm database, which needs no display. This is our only use of libX11, so that is loaded only
 * if there are resources to read.
 */
public final class ResourceDatabase implements AutoCloseable {
  static {
    Native.register(ResourceDatabase.class, "libX11.so.6");
    XrmInitialize();
  }

  private final long[] database = new long[1];

  /** Adds resource lines, which replace any with the same pattern. */
  public void add(String lines) {
    XrmCombineDatabase(XrmGetStringDatabase(lines), database, 1);
  }

  public Optional<String> get(String name, String className) {
    // An XrmValue is a size and then the address of the text.
    long[] value = new long[2];
    return XrmGetResource(database[0], name, className, new long[1], value) == 0
        ? Optional.empty()
        : Optional.of(new Pointer(value[1]).getString(0));
  }

  @Override
  public void close() {
    XrmDestroyDatabase(database[0]);
  }

  private static native void XrmInitialize();

  private static native long XrmGetStringDatabase(String lines);

  private static native void XrmCombineDatabase(long source, long[] target, int override);

  private static native int XrmGetResource(
      long database, String name, String className, long[] type, long[] value);

  private static native void XrmDestroyDatabase(long database);
}
