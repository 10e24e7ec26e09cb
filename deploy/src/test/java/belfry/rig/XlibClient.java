package belfry.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Callback;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.util.Locale;

/** A real X client, through Xlib, and so independent of the agent's own binding. */
public final class XlibClient implements AutoCloseable {
  public static final int CORE_KEYBOARD = 0x100;
  public static final int SLOW_KEYS = 1 << 1;
  public static final int STICKY_KEYS = 1 << 3;
  private static final int AUDIBLE_BELL = 1 << 9;
  private static final int STRING = 31;

  interface Xlib extends Library {
    int XInitThreads();

    long XSetErrorHandler(ErrorHandler handler);

    long XOpenDisplay(String name);

    int XCloseDisplay(long display);

    long XDefaultRootWindow(long display);

    long XCreateSimpleWindow(
        long display,
        long parent,
        int x,
        int y,
        int width,
        int height,
        int borderWidth,
        long border,
        long background);

    int XGrabServer(long display);

    int XUngrabServer(long display);

    int XDestroyWindow(long display, long window);

    int XChangeProperty(
        long display,
        long window,
        long property,
        long type,
        int format,
        int mode,
        byte[] data,
        int count);

    long XInternAtom(long display, String name, int onlyIfExists);

    int XMapWindow(long display, long window);

    int XBell(long display, int percent);

    int XkbBell(long display, long window, int percent, long name);

    int XkbBellEvent(long display, long window, int percent, long name);

    int XkbForceBell(long display, int percent);

    int XkbDeviceBell(
        long display,
        long window,
        int device,
        int feedbackClass,
        int feedbackId,
        int percent,
        long name);

    int XSetInputFocus(long display, long window, int revertTo, long time);

    long XGetImage(
        long display, long window, int x, int y, int width, int height, long planes, int format);

    long XGetPixel(long image, int x, int y);

    Pointer XkbAllocKeyboard();

    int XkbGetControls(long display, long which, Pointer keyboard);

    int XkbChangeEnabledControls(long display, int device, int affect, int values);

    int XQueryPointer(
        long display,
        long window,
        long[] root,
        long[] child,
        int[] rootX,
        int[] rootY,
        int[] x,
        int[] y,
        int[] mask);

    int XFlush(long display);

    int XSync(long display, int discard);
  }

  interface Xinput extends Library {
    long XOpenDevice(long display, long id);

    int XDeviceBell(long display, long device, long feedbackClass, long feedbackId, int percent);
  }

  interface ErrorHandler extends Callback {
    int invoke(long display, long error);
  }

  private static final Xlib X = Native.load("libX11.so.6", Xlib.class);
  private static final Xinput XI = Native.load("libXi.so.6", Xinput.class);
  private static final ErrorHandler IGNORE_ERRORS = (display, error) -> 0;

  static {
    X.XInitThreads();
    X.XSetErrorHandler(IGNORE_ERRORS);
  }

  private long display;
  private long window;

  public XlibClient(String name) {
    display = X.XOpenDisplay(name);
    assertThat(display).as("connection to %s", name).isNotZero();
  }

  public XlibClient withWindow(String className) {
    window =
        X.XCreateSimpleWindow(display, X.XDefaultRootWindow(display), 20, 20, 200, 100, 0, 0, 0);
    set("WM_CLASS", className.toLowerCase(Locale.ROOT) + "\0" + className + "\0");
    X.XMapWindow(display, window);
    return sync();
  }

  public long window() {
    return window;
  }

  public XlibClient set(String property, String value) {
    byte[] bytes = value.getBytes(UTF_8);
    X.XChangeProperty(display, window, atom(property), STRING, 8, 0, bytes, bytes.length);
    return sync();
  }

  /** A core XBell, sent and not waited for. */
  public void bell(int percent) {
    bells(1, percent);
  }

  public void bells(int count, int percent) {
    for (int i = 0; i < count; i++) {
      X.XBell(display, percent);
    }
    X.XFlush(display);
  }

  public void namedBell(String name, long onWindow) {
    X.XkbBell(display, onWindow, 0, atom(name));
    X.XFlush(display);
  }

  public void eventOnlyBell(String name) {
    X.XkbBellEvent(display, 0, 0, atom(name));
    X.XFlush(display);
  }

  public void forcedBell(int percent) {
    X.XkbForceBell(display, percent);
    X.XFlush(display);
  }

  public void xkbDeviceBell(int device, int percent) {
    X.XkbDeviceBell(display, 0, device, 0x300, 0x400, percent, 0);
    X.XFlush(display);
  }

  public void xinputBell(int device, int percent) {
    XI.XDeviceBell(display, XI.XOpenDevice(display, device), 0, 0, percent);
    X.XFlush(display);
  }

  public void setControls(int controls, boolean on) {
    X.XkbChangeEnabledControls(display, CORE_KEYBOARD, controls, on ? controls : 0);
    sync();
  }

  /** The colour on the screen there. */
  public long pixel(int x, int y) {
    return X.XGetPixel(
        X.XGetImage(display, X.XDefaultRootWindow(display), x, y, 1, 1, -1, 2), 0, 0);
  }

  /** The child of its window that would get a click, or 0. */
  public long childUnderPointer() {
    long[] child = new long[1];
    int[] unwanted = new int[1];
    X.XQueryPointer(
        display, window, new long[1], child, unwanted, unwanted, unwanted, unwanted, unwanted);
    return child[0];
  }

  public XlibClient takeFocus() {
    X.XSetInputFocus(display, window, 0, 0);
    return sync();
  }

  /** Rings on a window that is gone before anyone can ask about it. */
  public void bellOnVanishingWindow() {
    X.XkbBell(display, window, 0, 0);
    X.XDestroyWindow(display, window);
    sync();
  }

  /** The server answers no other client while the task runs. */
  public void whileGrabbed(Runnable task) {
    X.XGrabServer(display);
    sync();
    task.run();
    X.XUngrabServer(display);
    sync();
  }

  public boolean isServerBeepOn() {
    return isBeepOn(CORE_KEYBOARD);
  }

  public boolean isBeepOn(int device) {
    Pointer keyboard = X.XkbAllocKeyboard();
    keyboard.setShort(10, (short) device);
    assertThat(X.XkbGetControls(display, -1, keyboard)).isZero();
    // XkbDescRec.ctrls, then XkbControlsRec.enabled_ctrls.
    return (keyboard.getPointer(16).getInt(12) & AUDIBLE_BELL) != 0;
  }

  public void setServerBeep(boolean on) {
    setControls(AUDIBLE_BELL, on);
  }

  public XlibClient sync() {
    X.XSync(display, 0);
    return this;
  }

  @Override
  public void close() {
    if (display != 0) {
      X.XCloseDisplay(display);
    }
    display = 0;
  }

  private long atom(String name) {
    return name.isEmpty() ? 0 : X.XInternAtom(display, name, 0);
  }
}
