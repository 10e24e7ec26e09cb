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

/** A format that lines can be added to, and how to tell that a file of it parses. */
public enum Syntax {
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

  private static final String PARSE_TOML =
      """
      import sys
      if sys.version_info >= (3, 11):
          import tomllib
          tomllib.loads(open(sys.argv[1], encoding="utf-8-sig").read())
      """;

  /** A shell or tmux would take a carriage return for part of the last word. */
  boolean takesCarriageReturns() {
    return !Set.of(BASH, ZSH, FISH, TMUX).contains(this);
  }

  /** Nothing in the file is run. */
  void check(Path file) throws LeftAlone {
    String name = file.toString();
    switch (this) {
      case BASH -> ask("bash", "-n", "-O", "extglob", name);
      case ZSH -> ask("zsh", "-f", "-n", name);
      case FISH -> ask("fish", "--no-config", "-n", name);
      case FOOT -> ask("foot", "--check-config", "--config", name);
      case TMUX -> askTmux(name);
      case XBELLD -> checkOwn(file);
      case TOML -> ask("python3", "-I", "-c", PARSE_TOML, name);
      case YAML -> checkYaml(file);
      case PLAIN -> {}
    }
  }

  private static void ask(String... command) throws LeftAlone {
    if (UserPaths.program(command[0]).isEmpty()) {
      return;
    }
    ProcessBuilder builder = Programs.builder(List.of(command));
    // fish would make its directories.
    Stream.of("XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME")
        .forEach(variable -> builder.environment().put(variable, "/dev/null"));
    try {
      Programs.run(builder, new byte[0], 0, CHECK_MILLIS);
    } catch (IOException e) {
      throw new LeftAlone(command[0] + " cannot parse it");
    }
  }

  /** Only a server can parse, so one is started that has no session and ends at once. */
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

  /** A key can be appended only to a mapping whose keys begin their lines. */
  private static void checkYaml(Path file) throws LeftAlone {
    List<String> lines =
        SettingsFiles.contents(file)
            .lines()
            .filter(line -> !line.matches("\\s*(#.*)?|---\\s*"))
            .toList();
    if (!lines.isEmpty()
        && (lines.get(0).startsWith(" ")
            || !lines.stream()
                .allMatch(line -> line.matches("[ \\]}-].*|[\"']?[\\w.-]+[\"']? *:(\\s.*)?")))) {
      throw new LeftAlone("it is not a plain list of YAML keys");
    }
  }
}
