package belfry.bellctl.setup;

import static belfry.bellctl.setup.SetupHome.X;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OwnSettingsTest {
  @RegisterExtension final SetupHome home = new SetupHome();

  @ParameterizedTest
  @CsvSource({
    "'', signatures;typing = off",
    "# tone, signatures;typing = off",
    "-tone, typing = off",
    "\ufeff+Signatures, typing = off",
    "typing = on, signatures",
    "+typing, signatures"
  })
  void switchThatTheUserHasChosenStands(String line, String added) {
    home.write(".config/belfry/xbelld.conf", line + "\r\n");

    assertThat(home.needs("belfry", X).get(0).addition().lines()).containsExactly(added.split(";"));
  }

  @ParameterizedTest
  @CsvSource({"notify, -notify", "notify, +popup", "speech, speak = off", "speech, callout"})
  void offerIsNotMadeOverTheUsersChoice(String offer, String line) {
    home.write(".config/belfry/xbelld.conf", line + "\n");

    assertThat(home.setup("--yes " + offer)).startsWith("Nothing to change");
  }

  @Test
  void daemonIsToldToBeQuietInCalls() throws IOException {
    home.setup("--yes belfry");

    assertThat(home.read(".config/belfry/soundd.conf"))
        .isEqualTo("# Added by bellctl setup, to be quiet during a call.\nquiet-in-calls\n");
  }

  @Test
  void resourceIsAChoiceToo() {
    home.write(".Xdefaults", "xbelld.speak: off\n");

    assertThat(home.setup("--yes speech")).startsWith("Nothing to change");
  }

  @Test
  void missingNotificationServerIsNamed() {
    assertThat(home.setup("--yes notify")).startsWith("notify: no notification server answers");
    assertThat(home.resolve(".config")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({"output = null, false", "server = auto, true"})
  void serverMayBeASharedSpeaker(String line, boolean isShared) {
    home.write(".config/belfry/xbelld.conf", line + "\n");

    assertThat(AgentSettings.mayShareASpeaker()).isEqualTo(isShared);
  }
}
