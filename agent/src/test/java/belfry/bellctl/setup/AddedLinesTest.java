package belfry.bellctl.setup;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddedLinesTest {
  private static final AddedLines FOOT =
      new AddedLines(Syntax.FOOT, List.of("[bell]", "command=belfry-ring", "command-focused=yes"));
  private static final String MARKER = "# Added by bellctl setup, to ring.\n";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "a",
        "a\n",
        "a\n\n",
        "a\r\nb\r\n",
        "a\r\nb",
        "\u00ef\u00bb\u00bfa\n",
        "caf\u00e9\n"
      })
  void undoGivesBackEveryByte(String text) {
    AddedText.Result added = FOOT.addTo(text, "ring");
    assertThat(added.text()).startsWith(text);
    assertThat(added.text().lines())
        .endsWith(MARKER.strip(), "[bell]", "command=belfry-ring", "command-focused=yes");
    assertThat(AddedLines.removeFrom(added.text(), added.receipt())).isEqualTo(text);
  }

  @Test
  void linesEndAsTheFilesDo() {
    assertThat(FOOT.addTo("a\r\n", "ring").text())
        .endsWith("[bell]\r\ncommand=belfry-ring\r\ncommand-focused=yes\r\n");
  }

  @Test
  void shellsLinesNeverEndInACarriageReturn() {
    assertThat(new AddedLines(Syntax.BASH, List.of("b")).addTo("# a\r\n", "ring").text())
        .endsWith("\nb\n");
  }

  /** A bar is a line's end, and M is the marker. */
  @ParameterizedTest
  @CsvSource({
    "a||M[bell]|command=belfry-ring|command-focused=yes|[main]|b|, a|[main]|b|",
    "a||M[bell]|command=belfry-ring|urgent=yes|command-focused=yes|, a|[bell]|urgent=yes|",
    "a||M[bell]|command=belfry-ring -x|command-focused=yes|, a|[bell]|command=belfry-ring -x|",
    "[bell]|command-focused=yes||M[bell]|command=belfry-ring|command-focused=yes|#|, [bell]|command-focused=yes|#|",
    "[bell]|command-focused=yes|command=belfry-ring|, [bell]|command-focused=yes|",
    "a|, a|"
  })
  void undoLeavesWhatTheUserHasWrittenSince(String edited, String left) {
    assertThat(
            AddedLines.removeFrom(
                edited.replace("|", "\n").replace("M", MARKER),
                FOOT.addTo("a\n", "ring").receipt()))
        .isEqualTo(left.replace("|", "\n"));
  }
}
