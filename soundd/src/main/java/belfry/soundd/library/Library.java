package belfry.soundd.library;

import belfry.v1.BellEvent;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The sounds on offer at one moment, and their order of preference for a bell. */
public final class Library {
  private static final String DEFAULT = "default";

  private final SoundDirectory directory;

  public Library(Path directory) {
    this.directory = SoundDirectory.scan(directory);
  }

  /** Best first. The last never fails. Reads no file. */
  public List<Sound> choices(BellEvent bell) {
    List<Sound> choices = new ArrayList<>();
    addNamed(choices, bell, bell.getClientClass());
    addNamed(choices, bell, bell.getName());
    addNamed(choices, bell, DEFAULT);
    choices.add(Chimes.BUILT_IN);
    return choices;
  }

  /** Every file, and the built-in sound, the likeliest to be needed first. */
  public List<Sound> all() {
    List<Sound> all = new ArrayList<>(choices(BellEvent.getDefaultInstance()).subList(0, 1));
    all.addAll(directory.all());
    return all;
  }

  private void addNamed(List<Sound> choices, BellEvent bell, String name) {
    if (name.isEmpty()) {
      return;
    }
    for (String host : List.of(bell.getClientHost(), bell.getAgentHost())) {
      SoundDirectory own = directory.ofHost(host);
      if (own != null) {
        choices.addAll(own.named(name));
      }
    }
    choices.addAll(directory.named(name));
  }
}
