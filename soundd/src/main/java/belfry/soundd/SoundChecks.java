package belfry.soundd;

import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.options.Findings;
import belfry.common.paths.Address;
import belfry.common.paths.Sockets;
import belfry.common.paths.UserPaths;
import belfry.soundd.config.DaemonOptions;
import belfry.soundd.history.KeptHistory;
import belfry.soundd.mix.Playback;
import belfry.soundd.output.OutputSpec;
import belfry.v1.DaemonStatus;
import belfry.v1.Finding;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The daemon's part of bellctl doctor. */
final class SoundChecks {
  private SoundChecks() {}

  static List<Finding> findings(
      DaemonStatus status, boolean embedded, Playback playback, Map<String, String> unreadable) {
    List<Finding> findings = new ArrayList<>();
    checkOutput(status, embedded, playback, findings);
    checkSettings(status, findings);
    if (!status.getWeb().getProblem().isEmpty()) {
      findings.add(
          Findings.of(
              status.getWeb().getProblem(),
              Findings.edit(DaemonOptions.file()) + " && bellctl reload"));
    }
    // The cure renames the file, since a name that ends in ~ is not taken for a sound.
    unreadable.forEach(
        (path, problem) ->
            findings.add(
                Findings.of(
                    problem,
                    "mv "
                        + Text.shellWord(path)
                        + " "
                        + Text.shellWord(path + "~")
                        + "    # or replace it")));
    return findings;
  }

  private static void checkOutput(
      DaemonStatus status, boolean embedded, Playback playback, List<Finding> findings) {
    boolean unheard = !playback.isAudible();
    if (unheard && status.hasWeb() && status.getWeb().getProblem().isEmpty()) {
      findings.add(
          Findings.of(
              "no page is listening, and this machine has no sound output",
              "bellctl web    # then open the link, and click Listen"));
    } else if (unheard && UserPaths.isSpeakerAccount()) {
      // The belfry-speaker service has no login session, and so no sound server.
      findings.add(
          Findings.of(
              "the speaker has no sound card to play on: "
                  + (status.getOutput().isEmpty()
                      ? status.getOutputProblem()
                      : "its output is null"),
              "sed -i 's/^ *output/# &/I' "
                  + DaemonOptions.file()
                  + " && systemctl restart belfry-speaker    # for ALSA's default: plug a card in, or name one in /etc/asound.conf"));
    } else if (status.getOutput().isEmpty()) {
      String restart = embedded ? "xbelld -replace -output pulse" : "soundd --output pulse";
      findings.add(
          Findings.of(
              "no sound server or device works: " + status.getOutputProblem(),
              switch (playback.fault()) {
                case NO_SERVER -> startServer();
                case NO_DEVICE ->
                    embedded
                        ? "xbelld -replace -flash -volume 0    # or plug a device in, or give -server"
                        : "soundd --output alsa:plughw:0    # or plug a device in";
                case NO_SUCH_DEVICE ->
                    restart + "    # or plug it in; pactl list short sinks has the names";
                case OTHER -> restart + "    # or mend that output, or restart its server";
              }));
    } else if (unheard) {
      findings.add(
          Findings.of(
              "the output is null, which nobody hears",
              embedded ? "xbelld -replace -output pulse" : "soundd --output pulse"));
    }
    try {
      findings.addAll(playback.examine());
    } catch (IOException e) {
      findings.add(
          Findings.of(
              "the sound server does not answer: " + Failure.reason(e),
              "systemctl --user restart pipewire-pulse || pulseaudio --kill"));
    }
  }

  private static String startServer() {
    boolean isInstalled =
        Stream.of("pipewire-pulse", "pulseaudio")
            .anyMatch(name -> UserPaths.program(name).isPresent());
    return isInstalled
        ? OutputSpec.START_SERVER
        : "sudo apt install pipewire-pulse wireplumber && systemctl --user daemon-reload"
            + " && systemctl --user start pipewire-pulse wireplumber    # or plug in a card that ALSA can use";
  }

  private static void checkSettings(DaemonStatus status, List<Finding> findings) {
    if (status.getInQuietHours()) {
      findings.add(
          Findings.of(
              "these are quiet hours",
              Findings.edit(DaemonOptions.file())
                  + " && bellctl reload    # to change them; bells come back when they end"));
    }
    if (status.getVolume() == 0) {
      findings.add(Findings.of("the daemon's volume is 0", "bellctl volume 100"));
    }
  }

  static List<Finding> ofHistory(@Nullable KeptHistory history) {
    return history == null || history.problem().isEmpty()
        ? List.of()
        : List.of(
            Findings.of(
                "the history cannot be kept: " + history.problem(),
                "df -h " + Text.shellWord(UserPaths.state().toString()) + "    # and make room"));
  }

  static List<Finding> ofUnapplied(List<String> options) {
    return options.isEmpty()
        ? List.of()
        : List.of(
            Findings.of(
                "a change of " + String.join(" and ", options) + " needs a restart of soundd",
                UserPaths.isSpeakerAccount()
                    ? "systemctl restart belfry-speaker"
                    : "systemctl --user restart soundd    # or end it, and start it again"));
  }

  /**
   * Warns of a rules file that nothing reads. Only an agent reads rules, so they do nothing if this
   * user runs a soundd and no agent.
   */
  static List<Finding> ofUnreadRules() {
    Path rules = UserPaths.config().resolve("rules.cf");
    boolean hasAgent =
        Stream.concat(
                Sockets.displayControls().stream(), Stream.of(Sockets.control(Sockets.NO_DISPLAY)))
            .anyMatch(Address.Unix::isLive);
    // Rules in /etc/belfry are for the users' agents, which the belfry-speaker service cannot see.
    return hasAgent || !Files.exists(rules) || UserPaths.config().equals(UserPaths.systemConfig())
        ? List.of()
        : List.of(
            Findings.of(
                "soundd never reads " + rules + "; rules belong beside each xbelld",
                "mv "
                    + Text.shellWord(rules.toString())
                    + " "
                    + Text.shellWord(rules + "~")
                    + "    # and copy it to /etc/belfry on each agent's machine"));
  }
}
