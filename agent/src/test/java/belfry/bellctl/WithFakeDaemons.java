package belfry.bellctl;

import belfry.agent.PrivateHome;
import belfry.common.options.Command;
import belfry.common.paths.Address;
import belfry.common.paths.Sockets;
import belfry.v1.AgentStatus;
import belfry.v1.Server;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Gives each test a private home, and starts {@link FakeDaemon}s where bellctl looks for them. */
public abstract class WithFakeDaemons {
  @RegisterExtension protected final PrivateHome home = new PrivateHome();

  private final List<FakeDaemon> started = new ArrayList<>();

  @AfterEach
  final void closeDaemons() {
    started.forEach(FakeDaemon::close);
  }

  protected final FakeDaemon soundd() {
    return sounddAt(Sockets.daemonControl());
  }

  protected final FakeDaemon secondSoundd() {
    return sounddAt(Sockets.spareDaemonControl());
  }

  /** An agent that has no display, and embeds a daemon. */
  protected final FakeDaemon agent() {
    return agentOn("");
  }

  protected final FakeDaemon agentOn(String display) {
    AgentStatus.Builder agent =
        AgentStatus.newBuilder().setDisplay(display).setDisplayless(display.isEmpty());
    return sounddAt(Sockets.control(Sockets.seat(display)))
        .withStatus(status -> status.setAgent(agent));
  }

  /** An agent that has no display, and streams its bells to that daemon. */
  protected final FakeDaemon agentWithServer(Address server) {
    return agent()
        .withStatus(
            status ->
                status
                    .clearDirectory()
                    .setOutput("soundd at " + server)
                    .getAgentBuilder()
                    .addServers(
                        Server.newBuilder()
                            .setAddress(server.toString())
                            .setVersion(Command.version())));
  }

  /** A daemon that takes bells, but that bellctl finds no control socket for. */
  protected final FakeDaemon someoneElsesSoundd() {
    return sounddAt(new Address.Unix(home.path().resolve("far.ring")));
  }

  private FakeDaemon sounddAt(Address.Unix socket) {
    FakeDaemon daemon = new FakeDaemon(socket);
    started.add(daemon);
    return daemon.withStatus(status -> status.setOutput("pulse").setDirectory("/sounds"));
  }
}
