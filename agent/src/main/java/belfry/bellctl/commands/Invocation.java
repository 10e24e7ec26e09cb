package belfry.bellctl.commands;

import belfry.bellctl.client.Daemons;
import belfry.bellctl.client.ReportRow;
import belfry.bellctl.client.Streams;
import belfry.common.paths.Address;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** One run of bellctl: its streams, and the options that every command takes. */
@Command(
    name = "bellctl",
    description = "Rings, inspects and controls a Belfry agent or daemon. See bellctl(1).",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT)
public final class Invocation {
  @Option(
      names = "--server",
      paramLabel = "ADDR",
      scope = ScopeType.INHERIT,
      description = "the daemon (this seat's agent, else this user's soundd)")
  private @Nullable String server;

  @Option(
      names = "--plaintext",
      scope = ScopeType.INHERIT,
      description = "use no TLS, even off loopback")
  private boolean plaintext;

  @Option(names = "--json", scope = ScopeType.INHERIT, description = "print one JSON object a line")
  private boolean json;

  private final Streams streams;

  public Invocation(Streams streams) {
    this.streams = streams;
  }

  Streams streams() {
    return streams;
  }

  Daemons daemons() {
    return new Daemons(
        Optional.ofNullable(server)
            .map(text -> Subcommand.parse(text, "--server", Address::parseServer)),
        plaintext);
  }

  void print(ReportRow row) {
    row.print(streams.out(), json);
  }
}
