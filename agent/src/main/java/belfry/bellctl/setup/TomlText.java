package belfry.bellctl.setup;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.List;
import org.tomlj.Toml;
import org.tomlj.TomlParseError;

/** Checks TOML. Only this class names tomlj, so the library is loaded only for a TOML file. */
final class TomlText {
  private TomlText() {}

  /**
   * The text must parse both before and after our addition, since TOML forbids a second table of
   * the same name however the name is spelt. Both texts are bytes, as in {@link UserFile}.
   */
  static void check(String before, String after) throws LeftAlone {
    List<TomlParseError> errors = errorsIn(before);
    if (!errors.isEmpty()) {
      throw new LeftAlone("it does not parse as TOML at line " + errors.get(0).position().line());
    }
    if (!errorsIn(after).isEmpty()) {
      throw new LeftAlone("it has that table already, and TOML allows only one");
    }
  }

  private static List<TomlParseError> errorsIn(String bytes) throws LeftAlone {
    try {
      String text =
          UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes.getBytes(ISO_8859_1))).toString();
      return Toml.parse(text.replaceFirst("^\ufeff", "")).errors();
    } catch (CharacterCodingException e) {
      throw new LeftAlone("it is not UTF-8, as TOML must be");
    }
  }
}
