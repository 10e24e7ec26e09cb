package belfry.agent.desktop;

import belfry.common.dbus.Bus;
import belfry.common.dbus.Mailbox;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;

/** A bus that keeps what is sent to it, and delivers what a test has put in it. */
public final class FakeMailbox implements Mailbox {
  /** Each call's method, and then its arguments. */
  public final List<List<String>> sent = new ArrayList<>();

  public final Queue<Bus.Signal> arriving = new ArrayDeque<>();
  public Runnable whenEmpty = () -> {};
  public boolean gone;
  public boolean closed;

  public static Bus.Signal message(String name, Object... values) {
    return new Bus.Signal("", name, List.of(values));
  }

  @Override
  public String name() {
    return ":1.7";
  }

  @Override
  public void send(Bus.Service service, String method, String... values) {
    List<String> call = new ArrayList<>(List.of(values));
    call.add(0, method);
    sent.add(call);
  }

  @Override
  public Bus.Signal poll() throws IOException {
    if (gone) {
      throw new IOException("gone");
    }
    if (arriving.isEmpty()) {
      whenEmpty.run();
    }
    return arriving.poll();
  }

  @Override
  public int descriptor() {
    return -1;
  }

  @Override
  public void close() {
    closed = true;
  }
}
