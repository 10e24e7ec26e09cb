package belfry.bellctl.setup;

import belfry.agent.config.AgentOptions;
import belfry.common.Failure;
import belfry.common.Programs;
import belfry.common.options.ConfigFile;
import belfry.common.paths.UserPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A format that lines can be added to, and how to tell that a file of it parses. We do not add to a
 * broken file, since our lines might never be read and would be blamed for the fault.
 *
 * <p>A shell, tmux and foot are each asked about their own file, because nothing else knows its
 * grammar. If that program is not installed the file passes unchecked, so that a user can set a
 * program up before installing it.
 */
enum Syntax {
  BASH,
  ZSH,
  FISH,
  TMUX,
  FOOT,
  XBELLD,
  YAML,
  TOML,
  /** Lines that each stand alone, or a format that we have no parser for. */
  PLAIN;

  private static final int CHECK_MILLIS = 5000;

  /** A blank line, a comment, or the mark that begins a document. */
  private static final String YAML_NOTHING = "\\s*(#.*)?|---\\s*";

  private static final String YAML_KEY = "[\"']?[\\w.-]+[\"']? *:(\\s.*)?";
  private static final String YAML_MORE_OF_A_VALUE = "[ \\]}-].*";

  /** A shell or tmux would take a carriage return for part of the last word. */
  boolean takesCarriageReturns() {
    return !Set.of(BASH, ZSH, FISH, TMUX).contains(this);
  }

  /** Runs nothing that is in the file. {@code changed} is its text with our lines added. */
  void check(UserFile file, String changed) throws LeftAlone {
    String name = file.path().toString();
    switch (this) {
      case BASH -> ask("bash", "-n", "-O", "extglob", name);
      case ZSH -> ask("zsh", "-f", "-n", name);
      case FISH -> ask("fish", "--no-config", "-n", name);
      case FOOT -> ask("foot", "--check-config", "--config", name);
      case TMUX -> askTmux(name);
      case XBELLD -> checkOwn(file.path());
      case TOML -> TomlText.check(file.text(), changed);
      case YAML -> checkYaml(file.path());
      case PLAIN -> {}
    }
  }

  private static void ask(String... command) throws LeftAlone {
    if (UserPaths.program(command[0]).isEmpty()) {
      return;
    }
    ProcessBuilder builder = Programs.builder(List.of(command));
    // Otherwise fish would make its directories in the home, even in a dry run.
    Stream.of("XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME")
        .forEach(variable -> builder.environment().put(variable, "/dev/null"));
    try {
      Programs.run(builder, new byte[0], 0, CHECK_MILLIS);
    } catch (IOException e) {
      throw new LeftAlone(command[0] + " cannot parse it");
    }
  }

  /**
   * Only a tmux server can parse, so we start a private one. It has no session, and so ends at
   * once.
   */
  private static void askTmux(String file) throws LeftAlone {
    try {
      Path directory = Files.createTempDirectory("belfry");
      Path socket = directory.resolve("tmux");
      try {
        ask(
            "tmux",
            "-f",
            "/dev/null",
            "-S",
            socket.toString(),
            "start-server",
            ";",
            "source-file",
            "-n",
            file);
      } finally {
        Files.deleteIfExists(socket);
        Files.delete(directory);
      }
    } catch (IOException e) {
      throw new LeftAlone("tmux could not be asked to parse it: " + Failure.reason(e));
    }
  }

  private static void checkOwn(Path file) throws LeftAlone {
    try {
      new ConfigFile(AgentOptions.all(), "xbelld -help").read(file);
    } catch (Failure e) {
      throw new LeftAlone("it does not parse: " + e.getMessage());
    }
  }

  /**
   * We have no YAML parser. Appending a key is safe if the file is one mapping whose keys begin
   * their lines, so that is all that we accept.
   */
  private static void checkYaml(Path file) throws LeftAlone {
    List<String> lines =
        SettingsFiles.contents(file).lines().filter(line -> !line.matches(YAML_NOTHING)).toList();
    boolean beginsIndented = !lines.isEmpty() && lines.get(0).startsWith(" ");
    boolean onlyKeys =
        lines.stream()
            .allMatch(line -> line.matches(YAML_KEY) || line.matches(YAML_MORE_OF_A_VALUE));
    if (beginsIndented || !onlyKeys) {
      throw new LeftAlone("it is not a plain list of YAML keys");
    }
  }
}
