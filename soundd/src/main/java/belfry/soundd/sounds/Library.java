package belfry.soundd.sounds;

import belfry.common.Text;
import belfry.common.bell.Kind;
import belfry.common.bell.SoundName;
import belfry.v1.BellEvent;
import belfry.v1.Finding;
import belfry.v1.Synthesis;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The sounds on offer at one moment, and their order of preference for a bell. */
public final class Library {
  private final SoundDirectory directory;
  private final Theme theme;
  private final KindBalance kinds;
  private final Synthesis ownSynthesis;

  /** Scans the directory. {@code synthesis} applies to bells whose agent asks for none. */
  public Library(Path directory, Theme theme, Synthesis synthesis) {
    this.directory = SoundDirectory.scan(directory);
    this.theme = theme;
    kinds = new KindBalance(theme);
    ownSynthesis = synthesis;
  }

  public Synthesis synthesisFor(BellEvent bell) {
    return bell.getSynthesis() == Synthesis.SYNTHESIS_UNSPECIFIED
        ? ownSynthesis
        : bell.getSynthesis();
  }

  /**
   * The sounds that would do for a bell, best first. The last one cannot fail to load. This reads
   * no file. A path in the bell is used only if it comes {@code fromOwner}.
   */
  public List<Sound> choices(BellEvent bell, boolean fromOwner) {
    List<Sound> choices = new ArrayList<>();
    if (!bell.getSound().isEmpty()) {
      addRuled(choices, bell, fromOwner);
    }
    if (bell.getName().startsWith("AX_")) {
      addNamed(choices, bell, bell.getName());
      choices.add(Tones.accessX(bell));
      return choices;
    }
    String program = bell.getCommand().isEmpty() ? bell.getClientClass() : bell.getCommand();
    boolean signed = synthesisFor(bell) == Synthesis.SYNTHESIS_SIGNATURE && !program.isEmpty();
    Kind kind = Kind.of(bell.getKind());
    if (kind != Kind.NONE) {
      // A bell with a kind never falls back to a plain bell's file, since that could hide a
      // failure.
      filesForKind(bell, kind).forEach(file -> choices.add(atItsLevel(file, bell, kind)));
      if (signed) {
        choices.add(Signatures.of(program, kind));
      }
      choices.addAll(kinds.choices(kind, assignedKinds(bell)));
      return choices;
    }
    addNamed(choices, bell, bell.getCommand());
    addNamed(choices, bell, bell.getClientClass());
    addNamed(choices, bell, bell.getName());
    if (synthesisFor(bell) == Synthesis.SYNTHESIS_TONE) {
      choices.add(Tones.of(bell));
    } else if (signed) {
      choices.add(Signatures.of(program, Kind.NONE));
    }
    addNamed(choices, bell, SoundName.DEFAULT);
    theme.forBell(bell.getName()).forEach(sound -> choices.add(kinds.forPlainBell(sound)));
    choices.add(Chimes.of(Kind.NONE));
    return choices;
  }

  /** The best sound that has the name that is in the bell's {@code sound}. */
  public Optional<Sound> soundNamedBy(BellEvent bell) {
    List<Sound> found = new ArrayList<>();
    addRuled(found, bell, false);
    return found.stream().findFirst();
  }

  /** The sound of a nameless bell, then every file in the directory. */
  public List<Sound> all() {
    List<Sound> all = new ArrayList<>(choices(BellEvent.getDefaultInstance(), false).subList(0, 1));
    directory
        .all()
        .forEach(file -> all.add(atItsLevel(file, BellEvent.getDefaultInstance(), Kind.NONE)));
    return all;
  }

  private void addRuled(List<Sound> choices, BellEvent bell, boolean fromOwner) {
    String ruled = bell.getSound();
    if (fromOwner && ruled.startsWith("/")) {
      choices.add(new Sound.Recorded(Path.of(ruled)));
    }
    String key = Text.lastPart(ruled);
    addNamed(choices, bell, key);
    addNamed(choices, bell, SoundDirectory.stem(key));
    theme.find(key).ifPresent(choices::add);
    Chimes.named(key).ifPresent(choices::add);
  }

  private void addNamed(List<Sound> choices, BellEvent bell, String name) {
    named(bell, name).forEach(file -> choices.add(atItsLevel(file, bell, Kind.NONE)));
  }

  /** The files that have a name, with those of the bell's own hosts first. */
  private List<Sound> named(BellEvent bell, String name) {
    List<Sound> files = new ArrayList<>();
    if (name.isEmpty()) {
      return files;
    }
    for (String host : List.of(bell.getClientHost(), bell.getAgentHost())) {
      SoundDirectory own = directory.ofHost(host);
      if (own != null) {
        files.addAll(own.named(name));
      }
    }
    files.addAll(directory.named(name));
    return files;
  }

  /** The files that would do if the bell had that kind, best first. */
  private List<Sound> filesForKind(BellEvent bell, Kind kind) {
    String command = bell.getCommand();
    List<Sound> files = named(bell, command.isEmpty() ? "" : command + "." + kind.word());
    List<Sound> general = named(bell, kind.word());
    // A command's own sound says that all is well, so failed and attention never get it.
    List<Sound> own = named(bell, kind == Kind.DONE ? command : "");
    // Among files that were all put there by hand, done.wav comes before make.wav. But one
    // assignment must not cancel another, so with any of those the narrower name wins.
    if (Stream.concat(general.stream(), own.stream()).anyMatch(this::isAssigned)) {
      files.removeIf(directory::isSuccessLink);
      files.addAll(own);
      files.addAll(general);
    } else {
      files.addAll(general);
      files.addAll(own);
    }
    return files;
  }

  private boolean isAssigned(Sound file) {
    return directory.recordOf(file).isPresent();
  }

  /**
   * Whether it is a theme's or a built-in sound that was assigned. Other files keep their levels.
   */
  private boolean isBalanced(Sound file) {
    return directory.recordOf(file).filter(one -> !one.source().isUsersFile()).isPresent();
  }

  /** A file such as failed.oga has its kind's level even where it is asked for by name. */
  private Sound atItsLevel(Sound file, BellEvent bell, Kind wanted) {
    if (!isBalanced(file)) {
      return file;
    }
    Kind kind = wanted == Kind.NONE ? SoundName.kind(SoundDirectory.nameOf(file.label())) : wanted;
    return kind == Kind.NONE
        ? kinds.forPlainBell(file)
        : new Sound.Balanced(file, kind, assignedKinds(bell), kinds);
  }

  /** For each kind, the assigned sound that this bell's command would play. */
  private Map<Kind, Sound> assignedKinds(BellEvent bell) {
    Map<Kind, Sound> assigned = new EnumMap<>(Kind.class);
    for (Kind kind : List.of(Kind.DONE, Kind.FAILED, Kind.ATTENTION)) {
      filesForKind(bell, kind).stream()
          .findFirst()
          .filter(this::isBalanced)
          .ifPresent(file -> assigned.put(kind, file));
    }
    return assigned;
  }

  /**
   * The paths whose change calls for a new scan: the directory, its hosts' subdirectories, and the
   * links in any of them.
   */
  public static List<Path> watched(Path directory) {
    List<Path> paths = new ArrayList<>(List.of(directory));
    for (Path entry : SoundDirectory.list(directory)) {
      if (Files.isDirectory(entry)) {
        SoundDirectory.list(entry).stream().filter(Files::isSymbolicLink).forEach(paths::add);
      }
      if (Files.isDirectory(entry) || Files.isSymbolicLink(entry)) {
        paths.add(entry);
      }
    }
    return paths;
  }

  public List<Finding> themeFindings() {
    return theme.findings();
  }

  List<Sound> files() {
    return directory.all().stream().filter(file -> !directory.isSuccessLink(file)).toList();
  }

  Map<String, Sound> themeSounds() {
    return theme.all();
  }

  /** The built-in sounds whose names no file of the directory or the theme has taken. */
  Map<String, Sound.Generated> builtInSounds() {
    Map<String, Sound.Generated> free = Chimes.named();
    free.keySet()
        .removeIf(name -> !directory.named(name).isEmpty() || theme.find(name).isPresent());
    return free;
  }
}
