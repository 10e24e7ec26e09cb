package belfry.soundd.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import belfry.common.Text;
import belfry.common.options.Settings;
import belfry.common.paths.Address;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DaemonOptionsTest {
  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void fileAsPeopleSaveItReadsLikeACleanOne(String charset) throws IOException {
    String saved =
        "\ufeff# mine\r\n\r\n  Volume = 40  # quiet\r\n--dir \"/my # sounds\"\r\nVERBOSE\r\nlisten=a\r\nlisten b:1";
    Settings settings =
        DaemonOptions.fromText(
            Text.read(new ByteArrayInputStream(saved.getBytes(charset))), "soundd.conf");
    assertThat(settings.get(DaemonOptions.VOLUME)).contains(40);
    assertThat(settings.get(DaemonOptions.DIR)).contains(Path.of("/my # sounds"));
    assertThat(settings.isOn(DaemonOptions.VERBOSE)).isTrue();
    assertThat(settings.all(DaemonOptions.LISTEN))
        .containsExactly(new Address.Tcp("a", 16007), new Address.Tcp("b", 1));
  }

  @Test
  void errorNamesItsPlaceInTheFile() {
    assertThatThrownBy(() -> DaemonOptions.fromText("\nvolume = loud", "soundd.conf"))
        .hasMessageStartingWith("soundd.conf:2: volume: bad value \"loud\"");
    assertThatThrownBy(() -> DaemonOptions.fromText("colume 3", "soundd.conf"))
        .hasMessageStartingWith("soundd.conf:1: unknown option \"colume\"");
  }

  @Test
  void flagReplacesEveryLineOfItsName() {
    Settings settings =
        DaemonOptions.fromArguments(List.of("--listen", "c"))
            .over(DaemonOptions.fromText("listen a\nlisten b\ncache 7", "f"));
    assertThat(settings.all(DaemonOptions.LISTEN)).containsExactly(new Address.Tcp("c", 16007));
    assertThat(settings.get(DaemonOptions.CACHE)).contains(7);
  }
}
