package belfry.bellctl.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.v1.Finding;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TmuxBellSettingsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      # option     | global  | own  | hook        | faults
      bell-action  | any     |      | ''          | ''
      bell-action  | none    |      | belfry-ring | bell-action none
      bell-action  | current |      | belfry-ring | bell-action current
      bell-action  | any     | none | ''          | bell-action none in session a
      bell-action  | none    | any  | ''          | bell-action none
      bell-action  | none    | none | ''          | bell-action none in session a;bell-action none
      visual-bell  | both    |      | ''          | ''
      visual-bell  | on      |      | paplay      | visual-bell on
      visual-bell  | on      |      | belfry-ring | ''
      visual-bell  | on      | on   | belfry-ring | ''
      monitor-bell | off     |      | belfry-ring | monitor-bell off
      monitor-bell | on      | off  | ''          | monitor-bell off in window a:0
      """)
  void faultIsNamedWhereItIsSet(
      String option, String global, String own, String hook, String faults) throws IOException {
    String inForce = Objects.requireNonNullElse(own, global).replace("off", "0");
    Map<String, String> lists =
        Map.of("list-sessions", " $0 session a", "list-windows", " @0 window a:0");
    TmuxBellSettings.Questions server =
        words -> {
          String asked = words[words.length - 1];
          if (!asked.contains(option)) {
            return asked.equals("alert-bell") ? hook : "";
          }
          if (lists.containsKey(words[0])) {
            return inForce + lists.get(words[0]);
          }
          return words[1].contains("g") ? global : Objects.requireNonNullElse(own, "");
        };
    List<Finding> findings =
        new TmuxBellSettings(server, Path.of("/s"), List.of(Path.of("/missing/tmux.conf"))).find();
    assertThat(
            String.join(
                ";",
                findings.stream()
                    .map(fault -> fault.getProblem().replaceAll(".* has |, so .*", ""))
                    .toList()))
        .isEqualTo(faults);
  }
}
