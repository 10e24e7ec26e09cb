package belfry.common.posix;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;

/** The terminal's end of a new pseudo-terminal. Nothing blocks, and closing it hangs up. */
public final class Pty implements AutoCloseable {
  private static final int NOT_CONTROLLING = 0x100;
  private static final int TERMIOS_INTS = 16;
  private static final int LOCAL_FLAGS = 3;
  private static final int CANONICAL = 2;

  private final int master;

  public Pty() throws IOException {
    int flags = Posix.READ_WRITE | NOT_CONTROLLING | Posix.NON_BLOCKING | Posix.CLOSE_ON_EXEC;
    master = Libc.open("/dev/ptmx", flags);
    if (master < 0) {
      throw new IOException("cannot open /dev/ptmx");
    }
    Libc.unlockpt(master);
  }

  /** The tty that a program opens. */
  public Path tty() {
    return Path.of(Libc.ptsname(master));
  }

  public void type(String keys) {
    byte[] bytes = keys.getBytes(UTF_8);
    Libc.write(master, bytes, bytes.length);
  }

  /** Throws away some of what was printed, and returns whether there was any. */
  public boolean discardOutput() {
    byte[] buffer = new byte[4096];
    return Libc.read(master, buffer, buffer.length) > 0;
  }

  /** Whether a program has asked for each key as it comes, as a shell does at its prompt. */
  public boolean takesSingleKeys() {
    int[] termios = new int[TERMIOS_INTS];
    return Libc.tcgetattr(master, termios) == 0 && (termios[LOCAL_FLAGS] & CANONICAL) == 0;
  }

  @Override
  public void close() {
    Libc.close(master);
  }
}
