package belfry.bellctl.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.agent.speaker.link.Keyring;
import belfry.bellctl.client.ReportRow;
import belfry.common.Failure;
import belfry.common.options.Durations;
import belfry.common.paths.Address;
import belfry.common.paths.UserPaths;
import belfry.common.posix.Posix;
import belfry.common.trust.PairingCode;
import belfry.common.trust.PrivateFile;
import belfry.v1.Invitation;
import belfry.v1.InviteRequest;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileOwnerAttributeView;
import java.nio.file.attribute.UserPrincipal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Both halves of pairing: with no code it invites, and with one it accepts. */
@Command(description = "On the daemon's machine, make a code. On the agent's, use it.")
public final class PairCommand extends Subcommand {
  private static final int TOKEN_ROOM = 256;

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
    int addresses = words.size() - (token == null ? 1 : 0);
    if (words.isEmpty() && !system) {
      invite();
      return true;
    }
    if (addresses < 0 || addresses > 1) {
      throw Failure.usage(
          "expected pair [ADDR] CODE, or pair ADDR --token FILE; bellctl pair on the daemon's machine prints the command");
    }
    PairingCode code =
        token == null ? PairingCode.parse(words.get(addresses)) : PairingCode.read(token);
    accept(
        addresses == 1
            ? parse(words.get(0), "ADDR", Address::parseServer)
            : daemons().server().orElse(Address.AUTO),
        code);
    return true;
  }

  private void invite() {
    InviteRequest request =
        InviteRequest.newBuilder()
            .setFleet(token != null)
            .setValidSeconds(valid == null ? 0 : Durations.seconds(valid))
            .build();
    if (token != null && Files.exists(token)) {
      throw new Failure(
          token + " exists; name a new file, or to enrol with it, give --system or an ADDR");
    }
    Supplier<Invitation> inviting =
        () -> daemons().preferringSoundd().control(daemon -> daemon.invite(request));
    Invitation invitation = token == null ? inviting.get() : inviteInto(token, inviting);
    ReportRow row =
        new ReportRow()
            .with("address", invitation.getAddress())
            .with("id", invitation.getId())
            .with("valid_seconds", invitation.getValidSeconds());
    String limit = Durations.text(invitation.getValidSeconds());
    // Avahi finds a daemon by its key, but does not make its host's name resolve.
    String where = invitation.getAnnounced() ? Address.AUTO.toString() : invitation.getAddress();
    if (invitation.getAnnounced()) {
      row.say(
          "A machine without Avahi needs "
              + invitation.getAddress()
              + ", or its address, in its place.");
    }
    if (token == null) {
      row.with("code", invitation.getCode())
          .say("On the other machine, within " + limit + ", run:")
          .say("  bellctl pair " + where + " " + invitation.getCode());
    } else {

      row.with("token_file", token.toString())
          .say(
              "Copy "
                  + token
                  + " to each machine and, within "
                  + limit
                  + ", run there, for all its users:")
          .say("  sudo bellctl pair --system " + where + " --token " + token)
          .say("or for one agent:")
          .say("  xbelld -server " + where + " -token " + token);
    }
    print(row);
  }

  private void accept(Address address, PairingCode code) {
    if (system && Posix.userId() != 0) {
      throw new Failure("--system writes " + UserPaths.machineState() + "; run it with sudo");
    }
    if (!system && Keyring.ofMachine().knowsMakerOf(code)) {
      throw new Failure(
          "this machine rings that daemon with one key for all its users, so pairing one would change nothing; run this with sudo and --system");
    }
    try {
      Keyring.Paired paired =
          (system ? Keyring.ofMachine() : Keyring.ofUser())
              .pair(address, code, name == null ? Posix.hostName() : name);
      print(
          new ReportRow()
              .with("address", paired.address().toString())
              .with("name", paired.name())
              .say(
                  "Paired as "
                      + paired.name()
                      + (system
                          ? ". Every login on this machine will ring " + paired.address() + "."
                          : ". Now run: xbelld -server " + address)));
    } catch (IOException e) {
      throw Failure.of(
          address.equals(Address.AUTO) ? "cannot pair" : "cannot pair with " + address, e);
    }
  }

  /**
   * A token that sudo makes in its user's own directory is that user's, to be copied from there.
   */
  private static void giveToSudoUser(Path file) throws IOException {
    UserPrincipal owner = Files.getOwner(file.toAbsolutePath().resolveSibling("."));
    if (Posix.userId() == 0 && owner.getName().equals(System.getenv("SUDO_USER"))) {
      Files.getFileAttributeView(file, FileOwnerAttributeView.class, LinkOption.NOFOLLOW_LINKS)
          .setOwner(owner);
    }
  }

  /** The file gets its room first, so that no invitation is opened that cannot be written down. */
  private static Invitation inviteInto(Path file, Supplier<Invitation> inviting) {
    boolean written = false;
    try {
      PrivateFile.write(file, " ".repeat(TOKEN_ROOM).getBytes(UTF_8));
      try (FileChannel room =
          FileChannel.open(file, StandardOpenOption.WRITE, StandardOpenOption.SYNC)) {
        Invitation invitation = inviting.get();
        room.truncate(room.write(UTF_8.encode(invitation.getCode() + "\n")));
        written = true;
        giveToSudoUser(file);
        return invitation;
      }
    } catch (IOException e) {
      throw Failure.of("cannot write " + file, e);
    } finally {
      if (!written) {
        file.toFile().delete();
      }
    }
  }
}
