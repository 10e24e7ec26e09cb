package belfry.agent.ctl;

import belfry.agent.link.Calls;
import belfry.common.Address;
import belfry.common.Failure;
import belfry.common.Findings;
import belfry.common.Text;
import belfry.common.UserPaths;
import belfry.common.posix.Posix;
import belfry.v1.DaemonStatus;
import belfry.v1.WebLinks;
import belfry.v1.WebLinksRequest;
import belfry.v1.WebStatus;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Prints the links of the page that an agent or a daemon of this user's serves. */
@Command(description = "Print the link of the page that plays and shows the bells.")
final class WebCommand extends Subcommand {
  @Option(names = "--replace", description = "make a new link, and close the old one's pages")
  private boolean replace;

  @Option(
      names = "--replace-view",
      description = "the same for the link that can only look and listen")
  private boolean replaceView;

  @Override
  boolean run() {
    Map<Address.Unix, WebStatus> pages = new LinkedHashMap<>();
    daemons()
        .allControls()
        .forEach(
            control ->
                Calls.status(control)
                    .filter(DaemonStatus::hasWeb)
                    .ifPresent(status -> pages.put(control, status.getWeb())));
    if (pages.isEmpty()) {
      throw new Failure(
          (daemons().status().getDirectory().isEmpty()
                  ? "this agent has no daemon of its own; beside its soundd, run: "
                  : "no page is served; to serve one, run: ")
              + (daemons().reachesSystemSpeaker()
                  ? "echo 'web = 127.0.0.1' | sudo tee -a /etc/belfry/soundd.conf && sudo bellctl reload"
                  : Findings.addToDaemonConfig("web = 127.0.0.1")));
    }
    // Several read one line of soundd.conf, and only one has got the port.
    if (pages.values().stream().anyMatch(page -> page.getProblem().isEmpty())) {
      pages.values().removeIf(page -> !page.getProblem().isEmpty());
    }
    WebLinksRequest.Builder request =
        WebLinksRequest.newBuilder().setReplace(replace).setReplaceView(replaceView);
    for (Address.Unix control : pages.keySet()) {
      print(
          report(
              new Daemons(Optional.of(control), false)
                  .control(daemon -> daemon.getWebLinks(request.build()))));
      // They share the secrets, so the others have only to read the new ones.
      request.clear();
    }
    return true;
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
