package belfry.bellctl.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LaunchTest {
  private static final String LOGIN = "0::/user.slice/user-1000.slice/session-2.scope\n";

  @ParameterizedTest
  @CsvSource({
    "0::/system.slice/belfry-speaker.service, sudo systemctl restart belfry-speaker",
    "0::/user.slice/user@1000.service/app.slice/xbelld.service, systemctl --user restart xbelld"
  })
  void unitIsRestartedBySystemd(String cgroup, String cure) {
    assertThat(new Launch(7, cgroup + "\n", List.of()).restartLine()).isEqualTo(cure);
  }

  @ParameterizedTest
  @ValueSource(strings = {"belfry.agent.Xbelld", "belfry.agent.cli.Xbelld"})
  void agentKeepsItsFlags(String mainClass) {
    List<String> line =
        List.of("java", "-cp", "belfry.jar", mainClass, "-nofork", "-dir", "my bells");
    assertThat(new Launch(7, LOGIN, line).restartLine())
        .isEqualTo("xbelld -replace -dir 'my bells'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"belfry.soundd.Soundd", "belfry.soundd.cli.Soundd"})
  void sounddIsStartedAgainOnlyOnceItHasEnded(String mainClass) {
    assertThat(
            new Launch(7, LOGIN, List.of("java", mainClass, "--listen", "0.0.0.0")).restartLine())
        .isEqualTo(
            "kill 7 && tail -s 0.1 --pid 7 -f /dev/null && setsid -f soundd --listen 0.0.0.0");
  }

  @Test
  void programThatCannotBeToldIsOnlyEnded() {
    assertThat(new Launch(7, LOGIN, List.of()).restartLine()).startsWith("kill 7    #");
  }
}
