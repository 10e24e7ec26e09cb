package belfry.agent.xcb;

import belfry.common.posix.Posix;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The X-Resource extension: a client's process, and whether it has windows. */
public final class Xres {
  private static final int QUERY_VERSION = 0;
  private static final int QUERY_CLIENT_RESOURCES = 2;
  private static final int QUERY_CLIENT_IDS = 4;
  private static final int PROCESS_ID = 2;
  private static final int EVERY_CLIENT = 0;

  private final Connection x;
  private final Connection.@Nullable Extension extension;
  private final int windowType;
  private final boolean sharesOurProcessIds;

  public Xres(Connection x, Core core) {
    this.x = x;
    extension = x.extension("X-Resource");
    windowType = core.atom("WINDOW");
    sharesOurProcessIds = x.isLocal() && processOf(x.ownerOf(x.newId())) == Posix.processId();
  }

  /** Whether the server is on this machine, and in our namespace of processes. */
  public boolean sharesOurProcessIds() {
    return sharesOurProcessIds;
  }

  /** Whether the server can report pids, which came with version 1.2 of the extension. */
  public boolean hasClientIds() {
    Packet reply =
        extension == null
            ? null
            : x.call(new Request(extension.opcode(), QUERY_VERSION, 2).card8(1).card8(2));
    return reply != null && (reply.card16(8) > 1 || reply.card16(10) >= 2);
  }

  /** Returns a client's pid, or 0 if the server does not know it. */
  public int processOf(int client) {
    Packet reply = queryProcesses(client);
    return reply == null || reply.size() < 48 ? 0 : reply.card32(44);
  }

  /** Returns the pid of every client for which the server knows one. */
  public Set<Integer> processes() {
    return new TreeSet<>(processByClient().values());
  }

  /** Returns the id base of each of a process's connections. */
  public Set<Integer> clientsOf(int pid) {
    Map<Integer, Integer> all = processByClient();
    all.values().removeIf(process -> process != pid);
    return all.keySet();
  }

  private Map<Integer, Integer> processByClient() {
    Packet reply = queryProcesses(EVERY_CLIENT);
    Map<Integer, Integer> processes = new HashMap<>();
    for (int at = 32; reply != null && at + 16 <= reply.size(); at += 16) {
      processes.put(x.ownerOf(reply.card32(at)), reply.card32(at + 12));
    }
    return processes;
  }

  /** Returns false only if the client is known to have no windows. */
  public boolean mayHaveWindows(int client) {
    if (extension == null) {
      return true;
    }
    Packet reply =
        x.call(new Request(extension.opcode(), QUERY_CLIENT_RESOURCES, 2).card32(client));
    for (int i = 0; reply != null && i < reply.card32(8); i++) {
      if (reply.card32(32 + 8 * i) == windowType) {
        return true;
      }
    }
    return false;
  }

  private @Nullable Packet queryProcesses(int client) {
    return extension == null
        ? null
        : x.call(
            new Request(extension.opcode(), QUERY_CLIENT_IDS, 4)
                .card32(1)
                .card32(client)
                .card32(PROCESS_ID));
  }
}
