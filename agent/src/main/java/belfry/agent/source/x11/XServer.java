package belfry.agent.source.x11;

import belfry.agent.xcb.Connection;
import belfry.agent.xcb.Core;
import belfry.agent.xcb.Feedback;
import belfry.agent.xcb.RecordTap;
import belfry.agent.xcb.Xres;
import belfry.agent.xcb.Xsettings;
import belfry.agent.xcb.XtrapTap;
import belfry.common.Scheduler;
import belfry.common.Text;
import belfry.v1.Server;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;

/**
 * An open display, and what can be asked of it without listening for bells. One thread at a time
 * may use it.
 */
public final class XServer implements AutoCloseable {
  private static final int MAX_RESOURCE_BYTES = 1 << 20;
  private final Connection x;
  private final Core core;
  private boolean closed;

  /** Fails, giving the reason, if the display cannot be opened. */
  public XServer(String display) {
    x = new Connection(display);
    core = new Core(x);
  }

  public Connection connection() {
    return x;
  }

  public Core core() {
    return core;
  }

  /** Whether the server has gone. It makes a round trip to be sure. */
  public boolean isLost() {
    core.sync();
    return x.isLost();
  }

  /** Wraps timers so that they do nothing once this display is closed. */
  public Scheduler whileOpen(Scheduler timers) {
    return (millis, task) ->
        timers.after(
            millis,
            () -> {
              if (!closed) {
                task.run();
              }
            });
  }

  /** Whether a plain bell can be traced to its program. */
  public boolean canTraceBells() {
    return x.extension(RecordTap.NAME) != null || x.extension(XtrapTap.NAME) != null;
  }

  /**
   * Whether the server can name a client's process. Nothing else identifies a client that has no
   * window.
   */
  public boolean canNameProcesses() {
    return new Xres(x, core).hasClientIds();
  }

  /** Returns the volume that {@code xset b} sets. */
  public OptionalInt bellPercent() {
    Feedback bell = core.keyboardBell();
    return bell == null ? OptionalInt.empty() : OptionalInt.of(bell.percent());
  }

  /** Returns the processes of the server's clients, or none if it is on another machine. */
  public Set<Integer> clientProcesses() {
    Xres xres = new Xres(x, core);
    return xres.sharesOurProcessIds() ? xres.processes() : Set.of();
  }

  public boolean hasAgent() {
    return DisplayClaim.owner(core) != Core.NONE;
  }

  /** Returns the pid of the display's agent, or 0 if there is none or it is on another machine. */
  public int agentProcess() {
    int owner = DisplayClaim.owner(core);
    Xres xres = new Xres(x, core);
    return owner == Core.NONE || !xres.sharesOurProcessIds() ? 0 : xres.processOf(x.ownerOf(owner));
  }

  /** Returns the daemons that the display's agent says it uses. */
  public List<Server> agentServers() {
    return DisplayClaim.readNote(core);
  }

  public DisplaySettings settings() {
    return new DisplaySettings(
        resources(x.roots().get(0), Core.RESOURCE_MANAGER),
        resources(x.root(), core.atom("SCREEN_RESOURCES")),
        Xsettings.text(core, "Net/SoundThemeName"));
  }

  @Override
  public void close() {
    closed = true;
    x.close();
  }

  private String resources(int root, int property) {
    x.setLongTimeout();
    return Text.decode(core.propertyBytes(core.askProperty(root, property, MAX_RESOURCE_BYTES)));
  }
}
