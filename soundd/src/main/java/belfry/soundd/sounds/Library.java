package belfry.soundd.sounds;

import belfry.common.Text;
import belfry.common.bell.BellWords;
import belfry.common.bell.Kind;
import belfry.v1.BellEvent;
import belfry.v1.Finding;
import belfry.v1.Synthesis;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The sounds on offer at one moment, and their order of preference for a bell. */
public final class Library {
  static final String DEFAULT = "default";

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
      addNamed(
          choices, bell, bell.getCommand().isEmpty() ? "" : bell.getCommand() + "." + kind.word());
      addNamed(choices, bell, kind.word());
      // A command's own sound says that all is well, so failed and attention never get it.
      addNamed(choices, bell, kind == Kind.DONE ? bell.getCommand() : "");
      if (signed) {
        choices.add(Signatures.of(program, BellWords.project(bell), kind));
      }
      choices.addAll(kinds.choices(kind));
      return choices;
    }
    addNamed(choices, bell, bell.getCommand());
    addNamed(choices, bell, bell.getClientClass());
    addNamed(choices, bell, bell.getName());
    if (synthesisFor(bell) == Synthesis.SYNTHESIS_TONE) {
      choices.add(Tones.of(bell));
    } else if (signed) {
      choices.add(Signatures.of(program, BellWords.project(bell), Kind.NONE));
    }
    addNamed(choices, bell, DEFAULT);
    choices.addAll(theme.forBell(bell.getName()));
    choices.add(Chimes.of(Kind.NONE));
    return choices;
  }

  /** Whether any sound has the name that is in the bell's {@code sound}. */
  public boolean knowsSoundOf(BellEvent bell) {
    List<Sound> found = new ArrayList<>();
    addRuled(found, bell, false);
    return !found.isEmpty();
  }

  /** The sound of a nameless bell, then every file in the directory. */
  public List<Sound> all() {
    List<Sound> all = new ArrayList<>(choices(BellEvent.getDefaultInstance(), false).subList(0, 1));
    all.addAll(directory.all());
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
    return directory.all();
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
