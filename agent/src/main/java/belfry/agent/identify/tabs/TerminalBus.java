package belfry.agent.identify.tabs;

import belfry.common.dbus.Bus;
import java.io.IOException;
import java.util.List;

/** A short connection to one terminal's name on the session's bus. */
record TerminalBus(String name, Bus.Calls calls, Runnable closer) implements AutoCloseable {
  /** The way to connect, which a test replaces. */
  interface Opener {
    TerminalBus open(String name, int terminal, int timeoutMillis) throws IOException;
  }

  /**
   * The name comes from a tab's environment, and may be that of another bus. So it counts only if
   * the terminal itself owns it here. libdbus would abort on a name that is not well formed.
   */
  static TerminalBus open(String name, int terminal, int timeoutMillis) throws IOException {
    if (!name.matches(":\\d{1,9}\\.\\d{1,9}|org\\.kde\\.konsole(-\\d{1,9})?")) {
      throw new IOException("the tab does not name its terminal");
    }
    Bus bus = Bus.session(timeoutMillis);
    try {
      if (!bus.call(Bus.ITSELF, "GetConnectionUnixProcessID", "s", name).contains(terminal)) {
        throw new IOException("the terminal is on another bus");
      }
    } catch (IOException e) {
      bus.close();
      throw e;
    }
    return new TerminalBus(name, bus::call, bus::close);
  }

  /** As {@link Bus#call}, but it returns only the first value of the answer, or an empty list. */
  Object call(String path, String type, String method, String types, Object... values)
      throws IOException {
    List<Object> answer = calls.call(new Bus.Service(name, path, type), method, types, values);
    return answer.isEmpty() ? List.of() : answer.get(0);
  }

  @Override
  public void close() {
    closer.run();
  }
}
