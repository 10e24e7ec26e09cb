package belfry.soundd.config;

import belfry.common.paths.UserPaths;
import belfry.common.trust.StateFile;
import java.util.List;

/** The master volume that bellctl set. It stands until the configured volume changes. */
public final class MasterVolume {
  /**
   * Each record has the owner, the volume that was set, and the configured volume that it replaced.
   */
  private final StateFile file = new StateFile(UserPaths.state().resolve("volume"), "volume", 3);

  private final String owner;

  public MasterVolume(boolean embedded) {
    owner = embedded ? "embedded" : "soundd";
  }

  public int given(int configured) {
    for (List<String> record : file.read()) {
      if (record.get(0).equals(owner) && file.number(record.get(2)) == configured) {
        return (int) Math.min(100, file.number(record.get(1)));
      }
    }
    return configured;
  }

  public void set(int volume, int configured) {
    file.update(
        records -> {
          records.removeIf(record -> record.get(0).equals(owner));
          records.add(
              List.of(owner, Integer.toUnsignedString(volume), Integer.toString(configured)));
        });
  }
}
