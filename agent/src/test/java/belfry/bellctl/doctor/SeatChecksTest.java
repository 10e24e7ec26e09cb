package belfry.bellctl.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.bellctl.client.SystemSpeaker;
import belfry.v1.AgentStatus;
import belfry.v1.Server;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SeatChecksTest {
  private static final Machine DESKTOP =
      new Machine(SpeakerService.UNUSED, true, Machine.Pairing.NONE, true);
  private static final Optional<AgentStatus> AGENT = Optional.of(AgentStatus.getDefaultInstance());
  private static final SeatChecks.Login ON_X = new SeatChecks.Login(":3", false, AGENT, false);

  private final Transcript said = new Transcript();

  @Test
  void healthyDisplayPassesEachLink() {
    judge(display(true, true, 50, true));

    assertThat(said.lines())
        .containsExactly(
            "ok    display :3 answers",
            "ok    a bell can be traced to its program",
            "ok    X's bell is at 50%",
            "ok    no other bell handler is known here",
            "ok    an agent is listening");
  }

  @ParameterizedTest
  @CsvSource({
    "false, false, 50, true, no RECORD, +extension RECORD",
    "true, false, 50, true, lacks X-Resource, belfry-ring -- COMMAND",
    "true, true, 0, true, as after xset b off, xset b on",
    "true, true, 50, false, no agent is listening, run: xbelld"
  })
  void eachFaultOfADisplayHasItsRemedy(
      boolean record, boolean xres, int percent, boolean agent, String fault, String remedy) {
    judge(display(record, xres, percent, agent));

    assertThat(said.lines())
        .filteredOn(line -> !line.matches("(ok|NOTE) .*"))
        .satisfiesExactly(
            line -> assertThat(line).contains(fault), line -> assertThat(line).contains(remedy));
  }

  @Test
  void otherHandlerIsAFault() {
    judge(
        new DisplayFacts(
            true, true, OptionalInt.empty(), OtherBellHandlers.in(7, "xkbevd"), true, List.of()));

    assertThat(said.lines())
        .containsSequence(
            "FAIL  another bell handler, xkbevd (pid 7), makes double bells", "      run: kill 7");
  }

  @Test
  void serversOfTheDisplaysAgentAreHandedOn() {
    List<Server> servers = List.of(Server.newBuilder().setAddress("tower").build());

    assertThat(judge(new DisplayFacts(true, true, OptionalInt.empty(), List.of(), true, servers)))
        .isEqualTo(servers);
  }

  @ParameterizedTest
  @CsvSource({
    "'', there is no display: DISPLAY is not set",
    ":3, 'there is no display at :3, or it refuses us'"
  })
  void missingDisplayIsAFault(String display, String fault) {
    new SeatChecks(said.diagnosis, DESKTOP)
        .judge(new SeatChecks.Login(display, false, Optional.empty(), false), Optional::empty);

    assertThat(said.lines())
        .satisfiesExactly(
            line -> assertThat(line).isEqualTo("FAIL  " + fault),
            line -> assertThat(line).startsWith("      run: export DISPLAY=:0    # "));
  }

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
      # display, service, ours, soundd runs, pairing, words
      :0, RUNNING, true,  false, NONE,      belfry-speaker needs no display
      '', RUNNING, false, false, NONE,      a soundd needs none
      '', UNUSED,  false, true,  NONE,      a soundd needs none
      '', UNUSED,  false, false, MACHINE,   only the way to the speaker is checked
      '', UNUSED,  false, false, ENROLLING, only the way to the speaker is checked
      """)
  void someLoginsNeedNoDisplay(
      String display,
      SystemSpeaker.State service,
      boolean ours,
      boolean sounddRuns,
      Machine.Pairing pairing,
      String words) {
    judgeWithoutX(
        new Machine(new SpeakerService(service, ours, ""), true, pairing, true),
        new SeatChecks.Login(display, false, Optional.empty(), sounddRuns));

    assertThat(said.lines())
        .singleElement()
        .asString()
        .startsWith(pairing == Machine.Pairing.NONE ? "ok" : "NOTE")
        .contains(words);
  }

  @Test
  void agentStartedWithNoDisplayNeedsNone() {
    AgentStatus agent = AgentStatus.newBuilder().setDisplayless(true).build();

    judgeWithoutX(DESKTOP, new SeatChecks.Login(":3", false, Optional.of(agent), false));

    assertThat(said.lines()).containsExactly("ok    an agent is listening");
  }

  @ParameterizedTest
  @CsvSource({
    "true, NONE, xbelld",
    "false, MACHINE, xbelld",
    "false, ENROLLING, xbelld",
    "false, USER, xbelld -server auto",
    "false, NONE, sudo apt install belfry-soundd && xbelld    # or pair with a speaker; see bellctl pair"
  })
  void missingAgentIsStartedWithSomewhereToPlay(
      boolean hasSoundd, Machine.Pairing pairing, String remedy) {
    judgeWithoutX(
        new Machine(SpeakerService.UNUSED, hasSoundd, pairing, true),
        new SeatChecks.Login(":3", true, Optional.empty(), false));

    assertThat(said.lines()).containsExactly("FAIL  no agent is running", "      run: " + remedy);
  }

  @ParameterizedTest
  @CsvSource({
    "true, NONE, bellctl setup",
    "false, MACHINE, bellctl setup",
    "false, USER, xbelld -server auto",
    "false, NONE, sudo apt install belfry-soundd && bellctl setup"
  })
  void missingAgentIsLeftToSetupUntilThatHasRun(
      boolean hasSoundd, Machine.Pairing pairing, String remedy) {
    judgeWithoutX(
        new Machine(SpeakerService.UNUSED, hasSoundd, pairing, false),
        new SeatChecks.Login(":3", true, Optional.empty(), false));

    assertThat(said.lines()).last().asString().startsWith("      run: " + remedy);
  }

  private List<Server> judge(DisplayFacts display) {
    return new SeatChecks(said.diagnosis, DESKTOP).judge(ON_X, () -> Optional.of(display));
  }

  private void judgeWithoutX(Machine machine, SeatChecks.Login login) {
    new SeatChecks(said.diagnosis, machine)
        .judge(
            login,
            () -> {
              throw new AssertionError("the display was opened");
            });
  }

  private static DisplayFacts display(boolean record, boolean xres, int percent, boolean agent) {
    return new DisplayFacts(record, xres, OptionalInt.of(percent), List.of(), agent, List.of());
  }
}
