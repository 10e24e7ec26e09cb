package belfry.bellctl.commands;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.agent.speaker.link.Calls;
import belfry.bellctl.client.Daemons;
import belfry.bellctl.client.ReportRow;
import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.options.Findings;
import belfry.common.paths.Address;
import belfry.common.paths.UserPaths;
import belfry.common.posix.Posix;
import belfry.common.rpc.transport.CallFailure;
import belfry.v1.DaemonStatus;
import belfry.v1.WebLinks;
import belfry.v1.WebLinksRequest;
import java.util.List;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Prints the links of the page that an agent or a daemon of this user's serves. */
@Command(description = "Print the link of the page that plays and shows the bells.")
public final class WebCommand extends Subcommand {
  @Option(names = "--replace", description = "make both links anew, and close the old ones' pages")
  private boolean replace;

  @Option(
      names = "--replace-view",
      description = "the same for only the link that can look and listen")
  private boolean replaceView;

  @Override
  boolean run() {
    List<Address.Unix> serving =
        daemons().allControls().stream()
            .filter(control -> Calls.status(control).filter(DaemonStatus::hasWeb).isPresent())
            .toList();
    DaemonStatus own = daemons().status();
    if (serving.isEmpty()) {
      throw noPage(own);
    }
    WebLinksRequest request =
        WebLinksRequest.newBuilder().setReplace(replace).setReplaceView(replaceView).build();
    ReportRow row =
        report(Daemons.at(serving.get(0)).control(daemon -> daemon.getWebLinks(request)));
    if (!own.hasWeb() && own.getAgent().getServersCount() == 0) {
      row.say("This seat's bells do not go there. It is the page of " + serving.get(0) + ".");
    }
    print(row);
    if (replace || replaceView) {
      serving.stream().skip(1).forEach(WebCommand::rereadSecrets);
    }
    return true;
  }

  private Failure noPage(DaemonStatus own) {
    String problem =
        Daemons.hasSounds(own)
            ? "no page is served; to serve one, run: "
            : "this agent has no daemon of its own; beside its soundd, run: ";
    String cure =
        daemons().reachesSystemSpeaker()
            ? "echo 'web = 127.0.0.1' | sudo tee -a /etc/belfry/soundd.conf && sudo bellctl reload"
            : Findings.addToDaemonConfig("web = 127.0.0.1");
    return new Failure(problem + cure);
  }

  /**
   * A user's daemons keep the links' secrets in shared files, and each rereads them when it is
   * asked for its links. Until then it would go on taking a link that was replaced.
   */
  private static void rereadSecrets(Address.Unix control) {
    try {
      Calls.control(
          control,
          daemon ->
              daemon
                  .withDeadlineAfter(Calls.ANSWER_SECONDS, SECONDS)
                  .getWebLinks(WebLinksRequest.getDefaultInstance()));
    } catch (CallFailure e) {
      LoggerFactory.getLogger(WebCommand.class).warn("{}: {}", control, e.getMessage());
    }
  }

  private static ReportRow report(WebLinks links) {
    String ssh =
        links.getLoopback().isEmpty()
            ? ""
            : "ssh -N -L "
                + Text.shellWord(links.getLoopback() + ":" + links.getLoopback())
                + " "
                + Text.shellWord(login());
    ReportRow row =
        new ReportRow()
            .with("url", links.getUrl())
            .with("view_url", links.getViewUrl())
            .with("ssh", ssh)
            .with("certificate", links.getCertificate());
    row.say("Open this link, and click Listen:").say("  " + links.getUrl());
    if (!ssh.isEmpty()) {
      row.say("On another machine, first run this there:").say("  " + ssh);
    }
    if (!links.getCertificate().isEmpty()) {
      row.say("The browser will not know the certificate. Go on only if its SHA-256 is:")
          .say("  " + links.getCertificate());
    }
    return row.say("For others, who may look and hear a copy but change nothing:")
        .say("  " + links.getViewUrl());
  }

  private static String login() {
    return UserPaths.environment("SUDO_USER", System.getProperty("user.name"))
        + "@"
        + Posix.hostName();
  }
}
