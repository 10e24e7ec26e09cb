package belfry.common;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextTest {
  @Test
  void nothingPrintableCanCommandATerminal() {
    assertThat(Text.printable("a\033[2J\n\u009b\u202e\u00e9"))
        .isEqualTo("a\\x1b[2J\\x0a\\x9b\\u202e\u00e9");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "ISO-8859-1", "UTF-16", "x-UTF-16LE-BOM"})
  void fileIsReadHoweverAnEditorSavedIt(String charset) throws IOException {
    byte[] saved = "caf\u00e9\r\nb\r".getBytes(Charset.forName(charset));
    assertThat(Text.read(new ByteArrayInputStream(saved))).isEqualTo("caf\u00e9\nb\n");
  }

  @Test
  void hugeFileIsRefused() {
    assertThatThrownBy(() -> Text.read(new ByteArrayInputStream(new byte[2 << 20])))
        .hasMessage("larger than the limit of 1 MiB");
  }

  @Test
  void fieldThatWasCutInACharacterIsStillUtf8() {
    byte[] cut = Arrays.copyOf("\u20ac".repeat(400).getBytes(UTF_8), Text.MAX_LENGTH);
    assertThat(Text.decodeField(cut)).isEqualTo("\u20ac".repeat(341));
  }

  @Test
  void cutLeavesNoHalfOfACharacter() {
    String start = "x".repeat(Text.MAX_LENGTH - 1);
    assertThat(Text.cut(start + Character.toString(0x1f514))).isEqualTo(start);
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "", "it's $HOME; `a` \"b\" *"})
  void shellReadsAQuotedWordBackExactly(String text) {
    assertThat(Programs.output("sh", "-c", "printf '<%s>' " + Text.shellWord(text)))
        .isEqualTo("<" + text + ">");
  }
}
