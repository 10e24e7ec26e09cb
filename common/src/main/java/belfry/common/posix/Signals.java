package belfry.common.posix;

import java.lang.reflect.Proxy;

/** Runs a task, on a thread of its own, when a signal comes. */
public final class Signals {
  private static final int SIGHUP = 1;
  private static final int SIGINT = 2;
  private static final int SIGTERM = 15;
  private static final long DEFAULT_ACTION = 0;

  private Signals() {}

  public static void onHangup(Runnable task) {
    handle("HUP", SIGHUP, task);
  }

  public static void onTermination(Runnable task) {
    handle("INT", SIGINT, task);
    handle("TERM", SIGTERM, task);
  }

  // We use reflection because javac warns about sun.misc.Signal, and no annotation can quiet it.
  private static void handle(String name, int number, Runnable task) {
    // The JVM will not handle a signal that nohup or a shell's & has left ignored, so we reset it
    // first.
    Libc.signal(number, DEFAULT_ACTION);
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      Object proxy =
          Proxy.newProxyInstance(
              Signals.class.getClassLoader(),
              new Class<?>[] {handler},
              (self, method, arguments) -> {
                task.run();
                return null;
              });
      signal
          .getMethod("handle", signal, handler)
          .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this Java runtime lacks the module jdk.unsupported", e);
    }
  }
}
