package belfry.soundd.sounds;

import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.bell.Kind;
import belfry.common.bell.SoundName;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One scan of a sound directory and of its subdirectories, which are named for hosts. */
final class SoundDirectory {
  private static final Logger LOG = LoggerFactory.getLogger(SoundDirectory.class);
  private static final int MAX_ENTRIES = 20_000;
  private static final Pattern SOUND_FILE =
      Pattern.compile(
          "(?is).*\\.(8svx|aac|aif[cf]?|au|avr|caf|flac|iff|m4[ar]|mp[234]|og[ag]|opus|sf|smp|snd|sph|voc|w64|wave?|webm|wma)");

  /** Each file under its lower-case name, with its suffix and without. */
  private final Map<String, List<Sound>> byName = new HashMap<>();

  private final Map<String, SoundDirectory> byHost = new HashMap<>();
  private final List<Sound> files = new ArrayList<>();

  /** The files that an assignment wrote and the user has not changed, the hosts' included. */
  private final Map<Sound, Assigned> assigned = new HashMap<>();

  private final Set<Sound> successLinks = new HashSet<>();

  /** A directory that does not exist is an empty one. */
  static SoundDirectory scan(Path directory) {
    return new SoundDirectory(directory, true);
  }

  /** Leaves out the subdirectories. */
  static SoundDirectory scanAlone(Path folder) {
    return new SoundDirectory(folder, false);
  }

  private SoundDirectory(Path directory, boolean withHosts) {
    for (Path entry : list(directory)) {
      String name = key(String.valueOf(entry.getFileName()));
      if (name.startsWith(".") || name.endsWith("~")) {
        continue;
      }
      if (!Files.isDirectory(entry)) {
        Sound sound = new Sound.Recorded(entry);
        files.add(sound);
        if (leadsToItsCommand(entry)) {
          successLinks.add(sound);
        }
        for (String key : new HashSet<>(List.of(name, nameOf(name)))) {
          byName.computeIfAbsent(key, unused -> new ArrayList<>()).add(sound);
        }
      } else if (withHosts) {
        SoundDirectory host = scanAlone(entry);
        byHost.put(name, host);
        assigned.putAll(host.assigned);
        successLinks.addAll(host.successLinks);
      }
    }
    readRecords(directory);
  }

  private void readRecords(Path folder) {
    try {
      for (Assigned one : Assigned.readAll(folder).values()) {
        if (one.isIntactIn(folder)) {
          assigned.put(new Sound.Recorded(folder.resolve(one.file())), one);
        }
      }
    } catch (Failure damaged) {
      // The files still play, as if the user had put them there.
      LOG.warn("{}", damaged.getMessage());
    }
  }

  private static boolean leadsToItsCommand(Path file) {
    String name = nameOf(String.valueOf(file.getFileName()));
    return SoundName.kind(name) == Kind.DONE
        && name.equals(stem(Links.target(file)) + "." + Kind.DONE.word());
  }

  Optional<Assigned> recordOf(Sound file) {
    return Optional.ofNullable(assigned.get(file));
  }

  /**
   * Whether it is a link such as make.done.wav to make.wav. The first release made those to put a
   * command's sound before done.wav, so they are part of the command's assignment.
   */
  boolean isSuccessLink(Sound file) {
    return successLinks.contains(file);
  }

  /**
   * The files that have a name. Those with a sound file's suffix come first, and among those the
   * ones that match its letter case.
   */
  List<Sound> named(String name) {
    List<Sound> matches = byName.getOrDefault(key(name), List.of());
    if (matches.size() < 2) {
      return matches;
    }
    List<Sound> exactFirst = new ArrayList<>(matches);
    exactFirst.sort(
        Comparator.comparing((Sound sound) -> !SOUND_FILE.matcher(sound.label()).matches())
            .thenComparing(sound -> !Text.composed(sound.label()).startsWith(Text.composed(name))));
    return exactFirst;
  }

  /** A host's own subdirectory, by its full name or its first label. */
  @Nullable SoundDirectory ofHost(String host) {
    if (byHost.isEmpty()) {
      return null;
    }
    String name = key(host);
    SoundDirectory own = byHost.get(name);
    return own == null && name.contains(".")
        ? byHost.get(name.substring(0, name.indexOf('.')))
        : own;
  }

  List<Sound> all() {
    List<Sound> all = new ArrayList<>(files);
    byHost.values().forEach(host -> all.addAll(host.files));
    return all;
  }

  /** What a file plays for. In one called make.failed, "failed" is a kind and not a suffix. */
  static String nameOf(String file) {
    return SoundName.kind(file) == Kind.NONE ? stem(file) : file;
  }

  static String stem(String name) {
    return name.lastIndexOf('.') > 0 ? name.substring(0, name.lastIndexOf('.')) : name;
  }

  static List<Path> list(Path directory) {
    List<Path> entries = new ArrayList<>();
    try (DirectoryStream<Path> stream = Files.newDirectoryStream(directory)) {
      for (Path entry : stream) {
        if (entries.size() == MAX_ENTRIES) {
          LOG.warn(
              "{} has more than the limit of {} entries; the rest are left out",
              directory,
              MAX_ENTRIES);
          break;
        }
        entries.add(entry);
      }
    } catch (NoSuchFileException e) {
      return List.of();
    } catch (IOException | DirectoryIteratorException e) {
      LOG.warn("cannot read the sound directory {}: {}", directory, Failure.reason(e));
    }
    Collections.sort(entries);
    return entries;
  }

  static String key(String name) {
    return Text.composed(name).toLowerCase(Locale.ROOT);
  }
}
