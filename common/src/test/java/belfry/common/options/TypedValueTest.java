package belfry.common.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TypedValueTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "$PATH/My\\ Sounds",
        "\"$PATH\"/My Sounds",
        "$PATH/\"My Sounds\"",
        "\"$PATH\"/\"My Sounds\"",
        "\u201c${PATH}/My Sounds\u201d"
      })
  void pathIsQuotedAsInAShell(String typed) {
    assertThat(TypedValue.of(typed, "dir")).isEqualTo(System.getenv("PATH") + "/My Sounds");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\"/srv/bells",
        "'/srv'/bells",
        "${XDG_DATA_HOME:-$HOME}/bells",
        "~user/bells",
        "$(pwd)/bells"
      })
  void whatWouldBecomeARelativePathIsRefused(String typed) {
    assertThatThrownBy(() -> TypedValue.of(typed, "soundd.conf:3"))
        .hasMessageStartingWith("soundd.conf:3: ");
  }

  @Test
  void quotesWithinANameStay() {
    assertThat(TypedValue.of("/srv/the \"best\" bells", "dir"))
        .isEqualTo("/srv/the \"best\" bells");
  }
}
