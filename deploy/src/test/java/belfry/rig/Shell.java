package belfry.rig;

import java.util.List;
import java.util.Map;

/** Real interactive shells, named bash, zsh or fish, each on a tty of its own. */
public final class Shell {
  /** Each shell's start-up file, relative to the home directory. */
  public static final Map<String, String> START_FILES =
      Map.of("bash", ".bashrc", "zsh", ".zshrc", "fish", ".config/fish/config.fish");

  private Shell() {}

  /** The line that the manual gives for the start-up file. */
  public static String hook(String shell) {
    return shell.equals("fish")
        ? "belfry-ring --init fish | source\n"
        : "eval \"$(belfry-ring --init " + shell + ")\"\n";
  }

  /** Writes the start-up file, starts the shell, and types the lines without waiting for it. */
  public static Child start(Rig rig, String shell, String startFile, String... lines) {
    rig.write(START_FILES.get(shell), startFile + "\n");
    // Or fish would begin to read every manual page.
    rig.write(".local/share/fish/generated_completions/none", "");
    rig.environment.putIfAbsent("TERM", "xterm");
    Child terminal = rig.start("script", "-qfec", "exec " + shell + " -i", "/dev/null");
    // Asked to end, script would linger for two seconds.
    rig.own(terminal::kill);
    List.of(lines).forEach(terminal::send);
    return terminal;
  }
}
