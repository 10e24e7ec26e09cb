package belfry.bellctl.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.PrintStream;

/** The standard input, output and error of one run of bellctl. A test passes its own. */
public record Streams(InputStream in, PrintStream out, PrintStream err) {
  public static Streams ofThisProcess() {
    return new Streams(
        System.in,
        System.out,
        new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8));
  }
}
