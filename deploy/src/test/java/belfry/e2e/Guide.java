package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.Text;
import belfry.rig.Rig;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The commands of the manual, so that the tests type what a reader would. */
final class Guide {
  private Guide() {}

  /** The first block of commands after those words on that page. */
  static String after(String page, String words) {
    return blockAfter(Rig.DIST.resolve("share/doc").resolve(page), words);
  }

  static String inReadme(String words) {
    return blockAfter(Path.of("../README.md"), words);
  }

  private static String blockAfter(Path page, String words) {
    String text = Text.read(page);
    assertThat(text).containsOnlyOnce(words);
    Matcher block = Pattern.compile("\n\n((?: {4}.*\n)+)").matcher(text);
    assertThat(block.find(text.indexOf(words))).as("commands after %s", words).isTrue();
    return block.group(1).replaceAll("(?m)^ {4}", "");
  }
}
