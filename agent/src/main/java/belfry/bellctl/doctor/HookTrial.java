package belfry.bellctl.doctor;

import belfry.common.Failure;
import belfry.common.bell.Kind;
import belfry.common.paths.Address;
import belfry.common.rpc.Replies;
import belfry.common.rpc.transport.GrpcListener;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import belfry.v1.HookReport;
import belfry.v1.RingGrpc;
import io.grpc.stub.StreamObserver;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Learns whether a shell's hook works by seeing it work. A {@link TrialShell} runs a long line that
 * fails, and the hook must report that to a socket of ours.
 */
final class HookTrial {
  /** The shell shows each obstacle that it finds by making a file of that name. */
  enum Result {
    WORKS,
    NO_ANSWER,
    OLD_BASH,
    READ_ONLY_PROMPT_COMMAND,
    NO_CURL,
    NOT_ON_PATH,
    SILENT
  }

  private static final List<Result> OBSTACLES =
      List.of(Result.OLD_BASH, Result.READ_ONLY_PROMPT_COMMAND, Result.NO_CURL, Result.NOT_ON_PATH);

  /** Some tools overwrite the hook only at the first prompts, so this many pass before the line. */
  private static final int PROMPTS = 3;

  /** On a busy machine, the hook may give up on the first call while our server loads. */
  private static final int TRIES = 2;

  private static final int REPORT_MILLIS = 1500;

  /** It is not enough to unset HISTFILE, since {@code history -a} then writes to ~/.history. */
  private static final String BASH_SETTINGS =
      """
      HISTFILE=/dev/null
      ((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 404)) || true >DIR/OLD_BASH
      (unset PROMPT_COMMAND) || true >DIR/READ_ONLY_PROMPT_COMMAND
      """;

  /**
   * All three shells understand this. It ends with the mark, so that the line is not run if its
   * bell would go anywhere else.
   */
  private static final String SETTINGS =
      """
      command -v curl || true >DIR/NO_CURL
      command -v belfry-ring || true >DIR/NOT_ON_PATH
      export BELFRY_SOCKET=DIR/ring BELFRY_LONG=0.5 BELFRY_IGNORE= &&\s""";

  private final String shell;
  private final Path directory;

  /** It is volatile because the network thread sets it. */
  private volatile boolean hasRung;

  private HookTrial(String shell, Path directory) {
    this.shell = shell;
    this.directory = directory;
  }

  static Result of(String shell) {
    try {
      // The path is short enough for a socket, and can be typed without quotes.
      Path directory = Files.createTempDirectory(Path.of("/tmp"), "belfry-doctor");
      try {
        return new HookTrial(shell, directory).run();
      } finally {
        remove(directory);
      }
    } catch (IOException | Failure noAnswer) {
      return Result.NO_ANSWER;
    }
  }

  private Result run() throws IOException {
    Address.Unix socket = new Address.Unix(directory.resolve("ring"));
    GrpcListener listener = GrpcListener.on(socket, new Reports().bindService());
    Descendants leftovers = Descendants.adopt();
    try (listener;
        leftovers;
        TrialShell trial = new TrialShell(shell, directory)) {
      Path settings = write("settings", settings() + trial.mark());
      for (int i = 0; i < PROMPTS; i++) {
        trial.type("source " + settings);
      }
      // A bash before 5.0 counts only whole seconds.
      Path failing = write("failing", "sleep 1; " + trial.mark() + "; exit 1");
      for (int i = 0; i < TRIES; i++) {
        trial.type("sh " + failing);
        trial.awaitPrompt();
        if (trial.await(REPORT_MILLIS, () -> hasRung)) {
          return Result.WORKS;
        }
      }
      return OBSTACLES.stream()
          .filter(obstacle -> Files.exists(directory.resolve(obstacle.name())))
          .findFirst()
          .orElse(Result.SILENT);
    }
  }

  /** They are set at the prompt, since the start-up file may set them too. */
  private String settings() {
    String own =
        switch (shell) {
          case "bash" -> BASH_SETTINGS;
          case "zsh" -> "unset HISTFILE\n";
          default -> "";
        };
    return (own + SETTINGS).replace("DIR", directory.toString());
  }

  private Path write(String name, String script) throws IOException {
    return Files.writeString(directory.resolve(name), script + "\n");
  }

  private static void remove(Path directory) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      files.map(Path::toFile).forEach(File::delete);
    }
    Files.delete(directory);
  }

  private final class Reports extends RingGrpc.RingImplBase {
    @Override
    public void report(HookReport report, StreamObserver<BellOutcome> reply) {
      if (report.getCause() == HookReport.Cause.CAUSE_SHELL_HOOK
          && Kind.of(report.getKind()) == Kind.FAILED) {
        hasRung = true;
      }
      Replies.answer(
          Replies.tolerant(reply), BellOutcome.newBuilder().setFate(Fate.FATE_SILENT).build());
    }
  }
}
