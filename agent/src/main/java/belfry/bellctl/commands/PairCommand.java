package belfry.bellctl.commands;

import belfry.agent.speaker.link.Keyring;
import belfry.common.Failure;
import belfry.common.options.Durations;
import belfry.common.paths.Address;
import belfry.common.paths.UserPaths;
import belfry.common.posix.Posix;
import belfry.common.trust.PairingCode;
import belfry.v1.Invitation;
import belfry.v1.InviteRequest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Pairing. With no argument it asks a daemon for a code; given a code, it pairs this agent. */
@Command(description = "On the daemon's machine, make a code. On the agent's, use it.")
public final class PairCommand extends Subcommand {
  @Parameters(
      arity = "0..2",
      paramLabel = "[ADDR] CODE",
      hideParamSyntax = true,
      description = "the code that the daemon gave, after its address if Avahi cannot find it")
  private List<String> words = new ArrayList<>();

  @Option(
      names = "--token",
      paramLabel = "FILE",
      description = "a fleet token: made there if no ADDR is given, else used in place of CODE")
  private @Nullable Path token;

  @Option(
      names = "--valid",
      paramLabel = "DURATION",
      description = "how long a new code (10m) or token (30d) lasts")
  private @Nullable String valid;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "the name that this agent asks for (its host's)")
  private @Nullable String name;

  @Option(names = "--system", description = "pair the machine, for all its users; needs root")
  private boolean system;

  @Override
  boolean run() {
    if (words.isEmpty() && !system) {
      invite();
    } else {
      accept();
    }
    return true;
  }

  private void invite() {
    InviteRequest request =
        InviteRequest.newBuilder()
            .setFleet(token != null)
            .setValidSeconds(valid == null ? 0 : Durations.seconds(valid))
            .build();
    Supplier<Invitation> askDaemon =
        () -> daemons().preferringSoundd().control(daemon -> daemon.invite(request));
    if (token == null) {
      print(RoomReports.newCode(askDaemon.get()));
    } else {
      print(RoomReports.newToken(TokenFile.write(token, askDaemon), token));
    }
  }

  private void accept() {
    // The last word is the code, unless a token takes its place. A word before that is an address.
    int addresses = token == null ? words.size() - 1 : words.size();
    if (addresses < 0 || addresses > 1) {
      throw Failure.usage(
          "expected pair [ADDR] CODE, or pair ADDR --token FILE; bellctl pair on the daemon's machine prints the command");
    }
    PairingCode code =
        token == null ? PairingCode.parse(words.get(addresses)) : PairingCode.read(token);
    Address address =
        addresses == 1
            ? parse(words.get(0), "ADDR", Address::parseServer)
            : daemons().server().orElse(Address.AUTO);
    try {
      Keyring.Paired paired =
          keyringFor(code).pair(address, code, name == null ? Posix.hostName() : name);
      print(RoomReports.paired(paired, address, system));
    } catch (IOException e) {
      throw Failure.of(
          address.equals(Address.AUTO) ? "cannot pair" : "cannot pair with " + address, e);
    }
  }

  private Keyring keyringFor(PairingCode code) {
    if (system) {
      if (Posix.userId() != 0) {
        throw new Failure("--system writes " + UserPaths.machineState() + "; run it with sudo");
      }
      return Keyring.ofMachine();
    }
    if (Keyring.ofMachine().knowsMakerOf(code)) {
      throw new Failure(
          "this machine rings that daemon with one key for all its users, so pairing one would change nothing; run this with sudo and --system");
    }
    return Keyring.ofUser();
  }
}
