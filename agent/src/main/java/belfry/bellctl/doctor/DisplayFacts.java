package belfry.bellctl.doctor;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.agent.source.x11.DisplayWatch;
import belfry.agent.source.x11.XServer;
import belfry.common.Failure;
import belfry.common.Pools;
import belfry.v1.Finding;
import belfry.v1.Server;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/**
 * What the doctor learns from an X server. {@link SeatChecks} judges it.
 *
 * @param bellPercent the volume that {@code xset b} sets, if the server has one
 * @param otherHandlers the other programs that play this display's bell
 * @param agentServers the daemons that the display's agent says it uses
 */
record DisplayFacts(
    boolean canTraceBells,
    boolean canNameProcesses,
    OptionalInt bellPercent,
    List<Finding> otherHandlers,
    boolean hasAgent,
    List<Server> agentServers) {

  private static final int ANSWER_SECONDS = 10;

  /** The server is stopped, or a client has grabbed it. */
  static final class NoAnswer extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /**
   * Empty if the display cannot be opened. libxcb would wait for ever, so a pool does the asking.
   */
  static Optional<DisplayFacts> gather(DisplayWatch display) {
    CompletableFuture<Optional<DisplayFacts>> facts = new CompletableFuture<>();
    Pools.WORK.execute(() -> facts.complete(ask(display)));
    try {
      return facts.orTimeout(ANSWER_SECONDS, SECONDS).join();
    } catch (CompletionException timedOut) {
      throw new NoAnswer();
    }
  }

  private static Optional<DisplayFacts> ask(DisplayWatch display) {
    try (XServer server = display.open()) {
      return Optional.of(
          new DisplayFacts(
              server.canTraceBells(),
              server.canNameProcesses(),
              server.bellPercent(),
              OtherBellHandlers.among(server.clientProcesses()),
              server.hasAgent(),
              server.agentServers()));
    } catch (Failure noDisplay) {
      return Optional.empty();
    }
  }
}
