package belfry.agent.identify.tmux;

import belfry.agent.identify.FakeProcesses;
import belfry.agent.identify.place.Multiplexer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/** A tmux server that answers from rows that a test adds, and notes what else it is told. */
public final class FakeTmux implements BiFunction<Integer, List<String>, String> {
  public final FakeProcesses.Fake server;
  public final List<String> lines = new ArrayList<>();
  public final List<String> told = new ArrayList<>();

  public FakeTmux(FakeProcesses processes) {
    server = processes.start("tmux -S /socket").called("tmux: server");
  }

  public Multiplexer multiplexer(FakeProcesses processes) {
    return new TmuxMultiplexer(processes, this);
  }

  /**
   * {@code address} is such as work:1.0. {@code state} names what holds of it: current, flagged,
   * zoomed, inactive, or idle if its window has had no output of late.
   */
  public FakeProcesses.Fake pane(String address, String command, String state) {
    FakeProcesses.Fake leader = server.onNewTty(command).with("TMUX", "/socket,1,0");
    String[] part = address.split("[:.]");
    lines.add(
        "pane %d %d %d %d%d%d%d $%s @%s%s %%%d %s %s %s"
            .formatted(
                server.pid,
                leader.pid,
                state.contains("idle") ? 0 : Integer.MAX_VALUE,
                state.contains("current") ? 1 : 0,
                state.contains("flagged") ? 1 : 0,
                state.contains("zoomed") ? 1 : 0,
                state.contains("inactive") ? 0 : 1,
                part[0],
                part[0],
                part[1],
                leader.pid,
                part[1],
                part[2],
                part[0]));
    return leader;
  }

  /** A client that a shell runs. Each is more recently used than the one before. */
  public FakeProcesses.Fake attach(FakeProcesses.Fake shell, String session) {
    return attach(shell, session, "0111");
  }

  /** {@code focus} has a digit for each sign that its terminal has the focus. */
  public FakeProcesses.Fake attach(FakeProcesses.Fake shell, String session, String focus) {
    FakeProcesses.Fake client = shell.job("tmux -S /socket attach").called("tmux: client");
    lines.add(
        "client 0 %d %d %s $%s tty%d"
            .formatted(client.pid, client.pid, focus, session, client.pid));
    return client;
  }

  @Override
  public String apply(Integer millis, List<String> command) {
    if (command.containsAll(TmuxListing.QUESTION)) {
      return String.join("\n", lines);
    }
    told.add(String.join(" ", command));
    return "";
  }
}
