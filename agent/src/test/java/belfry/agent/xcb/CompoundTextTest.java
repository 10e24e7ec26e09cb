package belfry.agent.xcb;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompoundTextTest {
  @ParameterizedTest
  @CsvSource({
    "Latin-1 needs no escape, 63 61 66 e9, caf\u00e9",
    "Cyrillic high bytes, 1b 2d 4c b4 d0 21, \u0414\u0430!",
    "Japanese low bytes then ASCII, 1b 24 28 42 46 7c 1b 28 42 61, \u65e5a",
    "a segment in UTF-8, 1b 25 47 e2 82 ac 1b 25 40 e9, \u20ac\u00e9",
    "a segment that names its set, 1b 25 2f 31 80 88 6b 6f 69 38 2d 72 02 e4 61, \u0414a",
    "a mark of direction, 9b 31 5d 61 9b 5d, a",
    "an unknown set, 1b 2d 7a e9 e9, ??",
    "a last character that was cut, 1b 25 47 61 e2 82, a"
  })
  void textIsDecodedInTheSetThatItsEscapesChoose(String what, String bytes, String text) {
    assertThat(CompoundText.decode(HexFormat.ofDelimiter(" ").parseHex(bytes)))
        .as(what)
        .isEqualTo(text);
  }
}
