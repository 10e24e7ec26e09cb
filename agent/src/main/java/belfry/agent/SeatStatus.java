package belfry.agent;

import belfry.agent.act.cue.DoNotDisturb;
import belfry.agent.config.AgentOptions;
import belfry.agent.config.Configuration;
import belfry.agent.config.DesktopNeeds;
import belfry.agent.config.RuleChecks;
import belfry.agent.source.EventLoop;
import belfry.agent.speaker.SpeakerSetup;
import belfry.v1.AgentStatus;
import belfry.v1.DaemonStatus;
import belfry.v1.StatusRequest;

/** Gathers the agent's answer to {@code bellctl status} and to the doctor. */
final class SeatStatus {
  private final Startup startup;
  private final Configurator configurator;
  private final Reloader reloader;
  private final SeatDisplay display;
  private final SeatDesktop desktop;
  private final SeatSpeaker speaker;
  private final SeatHistory history;
  private final AgentEndpoints endpoints;
  private final RuleChecks ruleChecks;
  private final DoNotDisturb doNotDisturb;
  private final EventLoop loop;

  SeatStatus(
      Startup startup,
      Configurator configurator,
      Reloader reloader,
      SeatDisplay display,
      SeatDesktop desktop,
      SeatSpeaker speaker,
      SeatHistory history,
      AgentEndpoints endpoints,
      RuleChecks ruleChecks,
      DoNotDisturb doNotDisturb,
      EventLoop loop) {
    this.startup = startup;
    this.configurator = configurator;
    this.reloader = reloader;
    this.display = display;
    this.desktop = desktop;
    this.speaker = speaker;
    this.history = history;
    this.endpoints = endpoints;
    this.ruleChecks = ruleChecks;
    this.doNotDisturb = doNotDisturb;
    this.loop = loop;
  }

  /** It blocks, so it runs in a pool. On a plain X display it does not wait for the event loop. */
  DaemonStatus gather(StatusRequest request) {
    SpeakerSetup speakers = configurator.speakers();
    Configuration configuration = configurator.configuration();
    DaemonStatus.Builder status =
        speakers.status(request).setAgents(1).addAllListen(endpoints.addresses());
    speaker.viewer().ifPresent(viewer -> loop.call(() -> viewer.describe(status)));
    AgentStatus.Builder agent =
        status
            .getAgentBuilder()
            .setDisplay(display.isAttached() ? startup.displayName() : "")
            .setDisplayless(startup.displayName().isEmpty())
            .setWayland(startup.inWaylandSession())
            .addAllFlags(configuration.flags());
    // An X display has every feature, even if the agent is still waiting for it.
    if (startup.inWaylandSession() || startup.displayName().isEmpty()) {
      agent.addAllUnavailable(
          loop.call(() -> new DesktopNeeds(configuration).unmetBy(desktop.get())));
      loop.call(desktop::windowsUnknown).ifPresent(agent::setWindowsUnknown);
    }
    if (request.getExamine()) {
      status.addAllFindings(history.findings());
      reloader.finding().ifPresent(agent::addFindings);
      agent.addAllFindings(
          ruleChecks.findings(
              configuration.policy(), WarmUp.silent(speakers), speakers.isEmbedded()));
      if (configuration.isOn(AgentOptions.DND)) {
        agent.addAllFindings(doNotDisturb.findings());
      }
    }
    return status.build();
  }
}
