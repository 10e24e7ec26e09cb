package belfry.soundd.room;

import belfry.common.trust.StateFile;
import belfry.v1.HistoryEntry;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * A record of each renaming of an agent. The history stores the name that an agent had when it
 * rang, and this finds the name that it has now.
 */
public final class Renames {
  /** Each record is the old name, the new one, and the time in Unix milliseconds. Oldest first. */
  private final StateFile file;

  public Renames(Path directory) {
    file = new StateFile(directory.resolve("renames"), "renames", 3);
  }

  public void add(String oldName, String newName, long unixMillis) {
    file.update(records -> records.add(List.of(oldName, newName, Long.toString(unixMillis))));
  }

  /**
   * Reads the file, and returns a function that puts the present name in an entry. It is empty if
   * no agent was ever renamed.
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
