package belfry.soundd.sounds.decode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;

/**
 * What lies where in a sound file: the tags around its sound, its format, and the streams of an
 * Ogg.
 */
final class Layout {
  private static final int PAGE_HEADER = 27;
  private static final int LAST_PAGE = 4;

  /** A stretch of the file. */
  record Part(long start, long end) {}

  private final FileChannel file;

  /** Where the sound begins, after any ID3 tags and padding. */
  private final long start;

  private final String head;

  Layout(FileChannel file) throws IOException {
    this.file = file;
    long at = 0;
    for (String tag = read(at, 10);
        tag.length() == 10 && tag.startsWith("ID3");
        tag = read(at, 10)) {
      at +=
          10
              + ((tag.charAt(5) & 0x10) == 0 ? 0 : 10)
              + (tag.charAt(6) << 21 | tag.charAt(7) << 14 | tag.charAt(8) << 7 | tag.charAt(9));
      for (int zeros = 1; zeros > 0; at += zeros) {
        zeros = (int) read(at, 4096).chars().takeWhile(c -> c == 0).count();
      }
    }
    start = at;
    head = read(at, 16);
  }

  /** Whether the sound begins with the sync bits of an MP3 frame, perhaps after some padding. */
  boolean isMp3() throws IOException {
    String frame = read(start, 1 << 16).replaceFirst("^\0++", "");
    return frame.length() > 2
        && frame.charAt(0) == 0xff
        && (frame.charAt(1) & 0xe0) == 0xe0
        && (frame.charAt(1) & 0x06) != 0
        && frame.charAt(1) != 0xfe;
  }

  /** A name for a format that only ffmpeg reads; empty if it is none that we know. */
  String foreignFormat() {
    if (head.startsWith("ftyp", 4)) {
      return "an MP4 (.m4a)";
    }
    if (head.startsWith("\u001aE\u00df\u00a3")) {
      return "a WebM or Matroska";
    }
    if (head.startsWith("0&\u00b2u")) {
      return "a WMA";
    }
    if (head.startsWith("#!AMR")) {
      return "an AMR";
    }
    if (head.startsWith("wvpk")) {
      return "a WavPack";
    }
    return head.matches("(?s)\u00ff[\u00f0\u00f1\u00f8\u00f9].*") ? "an AAC" : "";
  }

  /**
   * The parts to decode one by one. For an Ogg, that is each whole stream. Any other file has one
   * part, which is all of its sound.
   */
  List<Part> parts() throws IOException {
    List<Part> parts = new ArrayList<>();
    long begun = start;
    long at = start;
    int openStreams = 0;
    for (String page = read(at, PAGE_HEADER);
        page.length() == PAGE_HEADER && page.startsWith("OggS");
        page = read(at, PAGE_HEADER)) {
      at += PAGE_HEADER + page.charAt(26) + read(at + PAGE_HEADER, page.charAt(26)).chars().sum();
      openStreams += (page.charAt(5) >> 1 & 1) - (page.charAt(5) & LAST_PAGE) / LAST_PAGE;
      if (openStreams == 0 && at <= file.size()) {
        parts.add(new Part(begun, at));
        begun = at;
      }
    }
    if (parts.isEmpty() || at > begun) {
      parts.add(new Part(begun, file.size()));
    }
    return parts;
  }

  private String read(long at, int count) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(count);
    file.read(bytes, at);
    return new String(bytes.array(), 0, bytes.position(), ISO_8859_1);
  }
}
