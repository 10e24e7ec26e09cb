package belfry.common;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;

/** Keeps text from X clients, the network and files harmless and readable. */
public final class Text {
  /** The longest string in a message, in characters. */
  public static final int MAX_LENGTH = 1024;

  private static final int MAX_FILE_BYTES = 1 << 20;

  private Text() {}

  /** Escapes each character that a terminal would obey instead of showing. */
  public static String printable(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isISOControl(c)) {
        safe.append("\\x").append(HexFormat.of().toHexDigits((byte) c));
      } else if ((c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069)) {
        // These break a line or reverse its direction.
        safe.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        safe.append(c);
      }
    }
    return safe.toString();
  }

  /**
   * Decodes bytes as UTF-8 if they are valid, and otherwise as Latin-1, which is X's original
   * encoding.
   */
  public static String decode(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    return text.indexOf(0xfffd) < 0 || Arrays.equals(text.getBytes(UTF_8), bytes)
        ? text
        : new String(bytes, ISO_8859_1);
  }

  /**
   * Reads a configuration file however an editor saved it. The result has LF line ends and no
   * byte-order mark.
   */
  public static String read(InputStream in) throws IOException {
    return read(in, MAX_FILE_BYTES);
  }

  /** Reads a file of our own that lies beside that class in its jar. */
  public static String resource(Class<?> owner, String name) {
    try (InputStream in = requireNonNull(owner.getResourceAsStream(name), name)) {
      return read(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String read(InputStream in, int maxBytes) throws IOException {
    byte[] bytes = in.readNBytes(maxBytes + 1);
    if (bytes.length > maxBytes) {
      throw new IOException("larger than the limit of " + (maxBytes >> 20) + " MiB");
    }
    int mark = bytes.length < 2 ? 0 : ByteBuffer.wrap(bytes).getChar();
    String text =
        mark == 0xfeff || mark == 0xfffe
            ? new String(bytes, StandardCharsets.UTF_16)
            : decode(bytes);
    return text.replace("\ufeff", "").replace("\r\n", "\n").replace('\r', '\n');
  }

  public static String read(Path file) {
    return read(file, MAX_FILE_BYTES);
  }

  public static String read(Path file, int maxBytes) {
    try (InputStream in = Files.newInputStream(file)) {
      return read(in, maxBytes);
    } catch (IOException e) {
      throw Failure.of("cannot read " + file, e);
    }
  }

  /** Quotes text as one word of a command that the user may paste into a shell. */
  public static String shellWord(String text) {
    return text.matches("[\\w./:@%+=,-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }

  /** Returns an enum constant as users see it: {@code FATE_NO_OUTPUT} becomes {@code no_output}. */
  public static String label(Enum<?> constant) {
    return constant.name().substring(constant.name().indexOf('_') + 1).toLowerCase(Locale.ROOT);
  }

  /**
   * Works like {@link #decode}, for text that may have been cut at its limit in the middle of a
   * character.
   */
  public static String decodeField(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    boolean onlyTheEndIsBroken =
        bytes.length >= MAX_LENGTH && text.indexOf(0xfffd) == text.length() - 1;
    return cut(onlyTheEndIsBroken ? text.substring(0, text.length() - 1) : decode(bytes));
  }

  /** Cuts text to {@link #MAX_LENGTH} characters, and never leaves half of a surrogate pair. */
  public static String cut(String text) {
    if (text.length() <= MAX_LENGTH) {
      return text;
    }
    return text.substring(
        0, Character.isHighSurrogate(text.charAt(MAX_LENGTH - 1)) ? MAX_LENGTH - 1 : MAX_LENGTH);
  }

  /** Returns what follows the last slash. */
  public static String lastPart(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /**
   * Joins each accent to its letter, so that text compares equal however it was typed or stored.
   */
  public static String composed(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= 0x300) {
        return Normalizer.normalize(text, Normalizer.Form.NFC);
      }
    }
    return text;
  }
}
