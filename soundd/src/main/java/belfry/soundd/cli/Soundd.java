package belfry.soundd.cli;

import belfry.common.Address;
import belfry.common.BellWords;
import belfry.common.Failure;
import belfry.common.Sockets;
import belfry.common.cli.Command;
import belfry.common.cli.Option;
import belfry.common.cli.Readiness;
import belfry.common.cli.Settings;
import belfry.common.net.Transport;
import belfry.common.posix.Signals;
import io.grpc.ServerServiceDefinition;
import java.net.SocketAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The soundd command. */
public final class Soundd {
  private static final Logger LOG = LoggerFactory.getLogger(Soundd.class);

  private Soundd() {}

  public static void main(String[] arguments) {
    Command.run("soundd", () -> run(List.of(arguments)));
  }

  private static int run(List<String> arguments) {
    if (arguments.contains("--help") || arguments.contains("-h")) {
      System.out.print(
          "Usage: soundd [OPTION]...\nPlays the bells that agents send it. See soundd(1).\n\n"
              + Option.describe(DaemonOptions.ALL, "--")
              + "  --help, --version\n");
    } else if (arguments.contains("--version")) {
      System.out.println("soundd (Belfry) " + Command.version());
    } else {
      serve(DaemonOptions.fromArguments(arguments));
    }
    return 0;
  }

  private static void serve(Settings flags) {
    Settings settings = flags.over(DaemonOptions.fromFile());
    Semaphore ended = new Semaphore(0);
    try (Daemon daemon = new Daemon(settings, () -> {})) {
      Runnable reload = () -> daemon.reload(flags.over(DaemonOptions.fromFile()));
      Signals.onTermination(ended::release);
      Signals.onHangup(() -> Command.reload(reload));
      if (settings.isOn(DaemonOptions.VERBOSE)) {
        daemon.ledger.watch(
            entry -> LOG.info("{}", BellWords.describe(entry.getBell(), entry.getOutcome())));
      }
      List<Address> addresses =
          settings.get(DaemonOptions.LISTEN).isEmpty()
              ? List.of(Sockets.ring())
              : settings.all(DaemonOptions.LISTEN);
      daemon.playback.awaitFirstAttempt();
      listen(daemon, addresses);
      daemon.serveControl(
          Sockets.control().isLive() ? Sockets.spareControl() : Sockets.control(), reload);
      if (settings.isOn(DaemonOptions.VERBOSE)) {
        LOG.info("listening on {}", addresses);
      }
      Readiness.ready(true);
      ended.acquireUninterruptibly();
    }
  }

  private static void listen(Daemon daemon, List<Address> addresses) {
    List<ServerServiceDefinition> services = List.of(daemon.ringService().bindService());
    for (Address address : addresses) {
      try {
        SocketAddress socket = Transport.resolve(address).get(0);
        if (!Transport.isLocal(socket)) {
          throw Failure.usage(
              "--listen " + address + ": only loopback and Unix sockets are served");
        }
        daemon.listen(address, socket, null, services);
      } catch (UnknownHostException e) {
        throw Failure.of("cannot listen on " + address, e);
      }
    }
  }
}
