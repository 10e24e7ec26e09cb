package belfry.agent.decide.rules;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.common.Text;
import belfry.common.paths.UserPaths;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The commands that can be trusted to take an argument as text, and never run it. */
final class TextPrograms {
  private static final Set<String> KNOWN =
      Set.of(
          ("echo printf true false : test [ cd exit wait sleep date cat tee tr cut head tail wc grep touch mkdir basename dirname "
                  + "logger wall notify-send dunstify zenity xmessage osd_cat espeak espeak-ng spd-say aplay paplay pw-play canberra-gtk-play")
              .split(" ", -1));

  /** The other commands that sh and bash run themselves, without looking for a file. */
  private static final Set<String> SHELLS_OWN =
      Set.of(
          (". [[ alias bg bind break builtin caller case chdir command compgen complete continue coproc declare enable eval exec export fc fg for function "
                  + "getopts hash history jobs let local mapfile read readarray readonly return select set shift shopt source time trap type typeset ulimit umask unalias unset")
              .split(" ", -1));

  private static final List<String> SYSTEM = List.of("/usr/bin/", "/bin/", "/usr/sbin/", "/sbin/");

  private TextPrograms() {}

  /**
   * Whether a command is trusted. We trust a short list of programs, and the user's own scripts,
   * since their author decides what they do with an argument.
   */
  static boolean include(String command) {
    String name = Text.lastPart(command);
    if (KNOWN.contains(name)) {
      return true;
    }
    if (!name.matches("[\\p{L}\\p{N}_.+-]+")
        || SHELLS_OWN.contains(name)
        || SYSTEM.stream().anyMatch(directory -> Files.exists(Path.of(directory + name)))) {
      return false;
    }
    Optional<Path> file =
        command.contains("/")
            ? Optional.of(UserPaths.expand(command)).filter(Files::exists)
            : UserPaths.program(command);
    return file.map(TextPrograms::isOwnScript).orElse(!command.contains("/"));
  }

  private static boolean isOwnScript(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      String real = file.toRealPath().toString();
      // A script need not begin with #!, so we only make sure that the file is not a binary.
      return SYSTEM.stream().noneMatch(real::startsWith)
          && !Arrays.equals(in.readNBytes(4), "\177ELF".getBytes(UTF_8));
    } catch (IOException e) {
      return false;
    }
  }
}
