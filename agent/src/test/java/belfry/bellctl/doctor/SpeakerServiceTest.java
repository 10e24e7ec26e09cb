package belfry.bellctl.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.bellctl.client.SystemSpeaker;
import belfry.common.options.Findings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpeakerServiceTest {
  private final Transcript said = new Transcript();

  @ParameterizedTest
  @CsvSource({
    "RUNNING, true, '', ok    belfry-speaker is running",
    "RUNNING, false, '', NOTE  belfry-speaker is running; sudo bellctl doctor checks it",
    "STOPPED, true, '', FAIL  belfry-speaker is not running",
    "FAILED, true, '', FAIL  belfry-speaker has failed",
    "FAILED, true, bad port, FAIL  belfry-speaker has failed: bad port"
  })
  void stateIsPutInWords(SystemSpeaker.State state, boolean ours, String lastMessage, String line) {
    new SpeakerService(state, ours, lastMessage).judge(said.diagnosis);

    assertThat(said.lines()).startsWith(line);
  }

  @Test
  void unusedServiceIsNotMentioned() {
    SpeakerService.UNUSED.judge(said.diagnosis);

    assertThat(said.lines()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '"',
      value = {
        "bellctl unmute, sudo bellctl unmute",
        "rm a && bellctl reload    # or wait, sudo sh -c 'rm a && bellctl reload'    # or wait"
      })
  void wholeCureRunsAsRoot(String cure, String withSudo) {
    assertThat(SpeakerService.withSudo(Findings.of("", cure)).getRemedy()).isEqualTo(withSudo);
  }
}
