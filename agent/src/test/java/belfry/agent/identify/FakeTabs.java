package belfry.agent.identify;

import belfry.agent.bell.Sight;
import belfry.agent.bell.View;
import belfry.agent.identify.place.TabbedTerminal;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/** A terminal that, like GNOME Terminal, tells only which tab has the keyboard. */
public final class FakeTabs implements TabbedTerminal {
  public boolean refuses;

  private final FakeDesk desk;
  private final Map<Integer, Integer> windowByLeader = new HashMap<>();
  private final Map<Integer, Integer> frontByWindow = new HashMap<>();
  private FakeProcesses.Fake terminal;

  FakeTabs(FakeDesk desk) {
    this.desk = desk;
  }

  /** The shell of a new tab, which is in front in that window. */
  public FakeProcesses.Fake open(int window) {
    if (terminal == null) {
      terminal = desk.processes.start("tabterm");
    }
    desk.addWindow(window, "Tabterm", terminal);
    FakeProcesses.Fake shell = terminal.onNewTty("bash");
    windowByLeader.put(shell.pid, window);
    frontByWindow.put(window, shell.pid);
    return shell;
  }

  public int frontOf(int window) {
    return frontByWindow.get(window);
  }

  @Override
  public boolean isCalled(String processName) {
    return processName.equals("tabterm");
  }

  @Override
  public View find(int pid, int leader) throws IOException {
    checkWilling();
    return frontByWindow.getOrDefault(desk.focus, 0) == leader
        ? new View(desk.focus, true, Sight.ACTIVE)
        : new View(0, false, Sight.HIDDEN);
  }

  @Override
  public void select(int pid, int leader) throws IOException {
    checkWilling();
    frontByWindow.put(windowByLeader.get(leader), leader);
  }

  @Override
  public void check(int pid, int leader) throws IOException {
    checkWilling();
  }

  private void checkWilling() throws IOException {
    if (refuses) {
      throw new IOException("no remote control");
    }
  }
}
