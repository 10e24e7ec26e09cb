package belfry.bellctl.doctor;

import belfry.common.options.Findings;
import belfry.v1.AgentStatus;
import belfry.v1.Finding;
import belfry.v1.Server;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Judges whether a bell of this login would reach an agent. It gathers no facts itself. */
final class SeatChecks {
  /**
   * The facts about this login.
   *
   * @param display the value of DISPLAY, or empty
   * @param waylandWithoutX whether it is a Wayland session in which no X server runs now
   * @param agent this user's agent for the login, if one runs
   */
  record Login(
      String display, boolean waylandWithoutX, Optional<AgentStatus> agent, boolean sounddRuns) {}

  private final Diagnosis diagnosis;
  private final Machine machine;

  SeatChecks(Diagnosis diagnosis, Machine machine) {
    this.diagnosis = diagnosis;
    this.machine = machine;
  }

  /**
   * Asks for the display's facts only if the login needs a display. Returns the daemons that the
   * display's agent uses, which is how we learn of them when that agent is on another machine.
   */
  List<Server> judge(Login login, Supplier<Optional<DisplayFacts>> display) {
    if (login.waylandWithoutX() || login.agent().filter(AgentStatus::getDisplayless).isPresent()) {
      judgeAgent(login.agent().isPresent(), "no agent is running");
      return List.of();
    }
    Optional<String> excuse = whyNoDisplayIsNeeded(login);
    if (excuse.isPresent()) {
      diagnosis.pass("display", excuse.get());
      return List.of();
    }
    if (login.display().isEmpty() && login.agent().isEmpty() && machine.isInARoom()) {
      diagnosis.note(
          "display", "this login has no display, so only the way to the speaker is checked");
      return List.of();
    }
    if (login.display().isEmpty() && login.agent().isEmpty() && !machine.isSetUp()) {
      // Setup works without a display too, and the check of the speaker sends the user there.
      diagnosis.note("display", "there is no display: DISPLAY is not set, so X is not checked");
      return List.of();
    }
    Optional<DisplayFacts> facts = display.get();
    if (facts.isEmpty()) {
      diagnosis.fail("display", noDisplay(login.display()));
      return List.of();
    }
    diagnosis.pass("display", "display " + login.display() + " answers");
    judgeDisplay(facts.get());
    return facts.get().agentServers();
  }

  private Optional<String> whyNoDisplayIsNeeded(Login login) {
    SpeakerService service = machine.service();
    if (service.isUsed() && service.isOurs() && login.agent().isEmpty()) {
      // DISPLAY may be set even so, since sudo passes on that of its user.
      return Optional.of("belfry-speaker needs no display");
    }
    if (!login.display().isEmpty()) {
      return Optional.empty();
    }
    if (service.isUsed() || login.sounddRuns()) {
      return Optional.of("there is no display here, and a soundd needs none");
    }
    return Optional.empty();
  }

  private static Finding noDisplay(String display) {
    return Findings.of(
        display.isEmpty()
            ? "there is no display: DISPLAY is not set"
            : "there is no display at " + display + ", or it refuses us",
        "export DISPLAY=:0    # the display of your desktop"
            + (display.isEmpty() ? ", if this machine has one" : ""));
  }

  private void judgeDisplay(DisplayFacts display) {
    judgeTracing(display);
    display.bellPercent().ifPresent(this::judgeBell);
    if (display.canNameProcesses() || !display.otherHandlers().isEmpty()) {
      diagnosis.conclude(
          "handlers", display.otherHandlers(), "no other bell handler is known here");
    } else {
      diagnosis.note("handlers", "other bell handlers cannot be looked for on this server");
    }
    judgeAgent(display.hasAgent(), "no agent is listening to this display");
  }

  private void judgeTracing(DisplayFacts display) {
    if (!display.canTraceBells()) {
      diagnosis.fail(
          "record",
          Findings.of(
              "the server has no RECORD extension, so a plain bell cannot be traced to its program",
              "startx -- +extension RECORD    # or give that flag wherever X is started"));
    } else if (!display.canNameProcesses()) {
      diagnosis.fail(
          "record",
          Findings.of(
              "the server lacks X-Resource 1.2, as nxagent does, so a plain bell from a program with no window has no owner",
              "belfry-ring -- COMMAND    # names such a program on any server"));
    } else {
      diagnosis.pass("record", "a bell can be traced to its program");
    }
  }

  private void judgeBell(int percent) {
    if (percent > 0) {
      diagnosis.pass("bell", "X's bell is at " + percent + "%");
    } else {
      diagnosis.fail("bell", Findings.of("X's bell is off, as after xset b off", "xset b on"));
    }
  }

  private void judgeAgent(boolean running, String problem) {
    if (running) {
      diagnosis.pass("agent", "an agent is listening");
    } else {
      diagnosis.fail("agent", Findings.of(problem, machine.firstAgent("xbelld")));
    }
  }
}
