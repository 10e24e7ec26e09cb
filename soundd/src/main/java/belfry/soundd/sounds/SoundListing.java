package belfry.soundd.sounds;

import belfry.common.Failure;
import belfry.common.bell.Kind;
import belfry.soundd.sounds.Assigned.Source;
import belfry.v1.AssignedSound;
import belfry.v1.BellEvent;
import belfry.v1.SoundInfo;
import belfry.v1.SoundList;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Describes a library for its owner: the sounds to choose from, and what is assigned to what. */
final class SoundListing {
  private final Path directory;
  private final Library library;
  private final Map<String, SoundInfo.Builder> byKey = new LinkedHashMap<>();
  private final Map<Path, SoundFolder> folders = new HashMap<>();
  private final List<AssignedSound> assignments = new ArrayList<>();

  /**
   * Each sound's key and a name that it plays for, noted before that sound may have been listed.
   */
  private final List<Map.Entry<String, String>> uses = new ArrayList<>();

  private SoundListing(Path directory, Library library) {
    this.directory = directory;
    this.library = library;
  }

  static SoundList of(Path directory, Library library) {
    return new SoundListing(directory, library).build();
  }

  private SoundList build() {
    library.files().forEach(this::addFile);
    library
        .themeSounds()
        .forEach((name, sound) -> add(sound, name, Source.THEME).setPath(sound.key()));
    library.builtInSounds().forEach((name, sound) -> add(sound, name, Source.BUILT_IN));
    noteChoice("any other bell", BellEvent.newBuilder());
    noteChoice("TerminalBell", BellEvent.newBuilder().setName("TerminalBell"));
    for (Kind kind : EnumSet.complementOf(EnumSet.of(Kind.NONE))) {
      noteChoice(kind.word(), BellEvent.newBuilder().setKind(kind.word()));
    }
    for (Map.Entry<String, String> use : uses) {
      SoundInfo.Builder sound = byKey.get(use.getKey());
      if (sound != null && !sound.getUsedByList().contains(use.getValue())) {
        sound.addUsedBy(use.getValue());
      }
    }
    assignments.sort(
        Comparator.comparing(AssignedSound::getAgent).thenComparing(AssignedSound::getName));
    return SoundList.newBuilder()
        .addAllSounds(byKey.values().stream().map(SoundInfo.Builder::build).toList())
        .addAllAssignments(assignments)
        .build();
  }

  private void addFile(Sound file) {
    Path path = Path.of(file.key());
    String name = directory.relativize(path).toString();
    String agent = name.substring(0, Math.max(0, name.indexOf('/')));
    String user = SoundDirectory.nameOf(file.label()) + (agent.isEmpty() ? "" : " on " + agent);
    Optional<Assigned> assigned = assignmentOf(file, directory.resolve(agent));
    if (assigned.isEmpty()) {
      add(file, name, "directory").setPath(file.key()).addUsedBy(user);
      uses.add(Map.entry(Links.target(path), user));
      return;
    }
    Source source = assigned.get().source();
    assignments.add(
        AssignedSound.newBuilder()
            .setName(assigned.get().name())
            .setAgent(agent)
            .setSound(source.name())
            .setSource(source.place())
            .setPath(file.key())
            .build());
    String key =
        source.place().equals(Source.BUILT_IN)
            ? Chimes.named(source.name()).map(Sound::key).orElse("")
            : source.path();
    uses.add(Map.entry(key, user));
  }

  private Optional<Assigned> assignmentOf(Sound file, Path folder) {
    try {
      return folders
          .computeIfAbsent(folder, it -> new SoundFolder(directory, it, library.themeSounds()))
          .assignmentOf(file);
    } catch (Failure damagedRecord) {
      // The file then plays as if the user had put it there, so it is listed as such.
      return Optional.empty();
    }
  }

  private SoundInfo.Builder add(Sound sound, String name, String source) {
    SoundInfo.Builder info = SoundInfo.newBuilder().setName(name).setSource(source);
    byKey.put(sound.key(), info);
    return info;
  }

  private void noteChoice(String user, BellEvent.Builder bell) {
    uses.add(Map.entry(library.choices(bell.build(), false).get(0).origin(), user));
  }
}
