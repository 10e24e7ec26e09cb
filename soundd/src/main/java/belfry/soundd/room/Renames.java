package belfry.soundd.room;

import belfry.common.trust.StateFile;
import belfry.v1.HistoryEntry;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Each renaming of an agent. The history holds the name that a bell was rung under, and this leads
 * from that to the agent's name today.
 */
public final class Renames {
  /** The old name, the new one, and the time in Unix milliseconds; the oldest first. */
  private final StateFile file;

  public Renames(Path directory) {
    file = new StateFile(directory.resolve("renames"), "renames", 3);
  }

  public void add(String oldName, String newName, long unixMillis) {
    file.update(records -> records.add(List.of(oldName, newName, Long.toString(unixMillis))));
  }

  /**
   * What puts today's name in an entry; nothing if no agent was ever renamed. It reads the file.
   */
  public Optional<UnaryOperator<HistoryEntry>> toPresentNames() {
    List<Rename> all =
        file.read().stream()
            .map(record -> new Rename(record.get(0), record.get(1), file.number(record.get(2))))
            .toList();
    return all.isEmpty() ? Optional.empty() : Optional.of(entry -> renamed(entry, all));
  }

  private record Rename(String from, String to, long unixMillis) {}

  private static HistoryEntry renamed(HistoryEntry entry, List<Rename> all) {
    String name = entry.getAgent();
    for (Rename rename : all) {
      if (rename.unixMillis() >= entry.getUnixMillis() && rename.from().equals(name)) {
        name = rename.to();
      }
    }
    return name.equals(entry.getAgent())
        ? entry
        : entry.toBuilder()
            .setAgent(name)
            .setBell(entry.getBell().toBuilder().setAgentHost(name))
            .build();
  }
}
