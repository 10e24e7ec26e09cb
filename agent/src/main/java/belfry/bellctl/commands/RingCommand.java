package belfry.bellctl.commands;

import belfry.bellctl.client.Daemons;
import belfry.bellctl.client.ReportRow;
import belfry.common.Text;
import belfry.common.bell.BellWords;
import belfry.common.bell.Kind;
import belfry.common.paths.Address;
import belfry.common.posix.Posix;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.CheckSoundRequest;
import belfry.v1.Fate;
import java.util.EnumSet;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Rings one bell, as belfry-ring does, and says what became of it. */
@Command(description = "Ring a bell, through this seat's rules if an agent runs. Needs no X.")
public final class RingCommand extends Subcommand {
  /** The bell was acted on, or was silenced because the user asked for that. */
  private static final Set<Fate> SUCCESSES =
      EnumSet.of(
          Fate.FATE_PLAYED,
          Fate.FATE_MERGED,
          Fate.FATE_COMMAND,
          Fate.FATE_IN_CALL,
          Fate.FATE_SILENT,
          Fate.FATE_MUTED,
          Fate.FATE_QUIET_HOURS);

  @Parameters(paramLabel = "CLASS", arity = "0..1", description = "the same as --class")
  private String positionalClass = "";

  @Option(names = "--class", paramLabel = "CLASS", description = "the program that rings")
  private String className = "";

  @Option(
      names = "--command",
      paramLabel = "NAME",
      description = "the command that the bell is about")
  private String command = "";

  @Option(names = "--kind", paramLabel = "KIND", description = "done, failed or attention")
  private String kind = "";

  @Option(names = "--title", paramLabel = "TEXT", description = "text for rules and the history")
  private String title = "";

  @Option(names = "--sound", paramLabel = "NAME", description = "a sound that bellctl sounds lists")
  private String sound = "";

  @Option(names = "--name", paramLabel = "NAME", description = "the bell's name")
  private String name = "";

  @Option(names = "--volume", paramLabel = "N", description = "0 to 100 (50)")
  private String volume = "50";

  @Override
  boolean run() {
    BellEvent bell = bell();
    if (!sound.isEmpty()) {
      checkSound(bell.getSound());
    }
    BellOutcome outcome = daemons().ring(bell);
    print(BellReports.outcome(new ReportRow(), outcome).say(BellWords.result(outcome)));
    return SUCCESSES.contains(outcome.getFate());
  }

  /** Fails for a damaged file, which the daemon would pass over. Only our own can be asked. */
  private void checkSound(String wanted) {
    Daemons daemons = daemons();
    if (daemons.findControl().filter(Address.Unix::isLive).isPresent()
        && Daemons.hasSounds(daemons.status())) {
      CheckSoundRequest request = CheckSoundRequest.newBuilder().setSound(wanted).build();
      daemons.control(daemon -> daemon.checkSound(request));
    }
  }

  private BellEvent bell() {
    int percent = percent(volume, "--volume");
    return BellEvent.newBuilder()
        .setAgentHost(Posix.hostName())
        .setClientClass(className.isEmpty() ? positionalClass : className)
        .setCommand(Text.cut(command))
        .setKind(parse(kind, "--kind", Kind::parse).word())
        .setTitle(Text.cut(title))
        .setSound(Text.cut(Text.lastPart(sound)))
        .setName(name)
        .setPid(Posix.processId())
        .setVolume(percent)
        .setGain(percent / 100f)
        .build();
  }
}
