package belfry.common.paths;

import belfry.common.Failure;
import belfry.common.posix.Posix;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The names of a user's sockets. belfry-ring looks for the Ring sockets by these names, so the two
 * must agree.
 */
public final class Sockets {
  public static final String CONTROL_SUFFIX = ".control";

  /** The seat of an agent that has no display. */
  public static final String NO_DISPLAY = "nodisplay";

  private static final String DAEMON = "soundd";
  private static final String HASHED = "x-";

  private Sockets() {}

  /** Where soundd takes bells when it has no {@code --listen}. */
  public static Address.Unix daemonRing() {
    return ring(DAEMON);
  }

  public static Address.Unix daemonControl() {
    return control(DAEMON);
  }

  /** The control socket for a second soundd of the same user. */
  public static Address.Unix spareDaemonControl() {
    return control(DAEMON + "-" + Posix.processId());
  }

  /** Where a user's first agent takes bells, whatever its display is in this login. */
  public static Address.Unix firstAgentRing() {
    return ring("agent");
  }

  /**
   * Returns the name that an agent's files are given. It comes from the display, and is the same
   * for all of its screens.
   */
  public static String seat(String display) {
    String name = withoutScreen(display);
    if (name.isEmpty()) {
      return NO_DISPLAY;
    }
    boolean local = name.matches(":\\d+");
    return local ? "x" + name.substring(1) : HASHED + Integer.toHexString(name.hashCode());
  }

  /**
   * A display such as localhost:10 may be long and hold any character, so its seat is named by a
   * hash. This writes the display into SEAT.display, where belfry-ring looks the seat up.
   */
  public static void noteDisplay(String display) {
    String seat = seat(display);
    if (seat.startsWith(HASHED)) {
      Path note = UserPaths.sockets().resolve(seat + ".display");
      try {
        Files.writeString(note, withoutScreen(display) + "\n");
      } catch (IOException e) {
        throw Failure.of("cannot write " + note, e);
      }
    }
  }

  private static String withoutScreen(String display) {
    return display.replaceFirst("(:\\d+)\\.\\d+$", "$1").replaceFirst("^unix:", ":");
  }

  public static Address.Unix ring(String seat) {
    return named(seat + ".ring");
  }

  public static Address.Unix control(String seat) {
    return named(seat + CONTROL_SUFFIX);
  }

  /** Where ssh may forward the Ring socket of the machine that views a remote desktop. */
  public static Address.Unix viewer(String seat) {
    return named(seat + ".viewer");
  }

  /** Lists the control socket of each soundd, live or not, beginning with the main one. */
  public static List<Address.Unix> daemonControls() {
    List<Address.Unix> sockets = new ArrayList<>(List.of(daemonControl()));
    sockets.addAll(controls(DAEMON + "-*"));
    return sockets;
  }

  /** Lists the control socket of each agent that has a display, live or not. */
  public static List<Address.Unix> displayControls() {
    return controls("x*");
  }

  private static List<Address.Unix> controls(String glob) {
    List<Address.Unix> sockets = new ArrayList<>();
    try (DirectoryStream<Path> found =
        Files.newDirectoryStream(UserPaths.sockets(), glob + CONTROL_SUFFIX)) {
      found.forEach(path -> sockets.add(new Address.Unix(path)));
    } catch (IOException e) {
      throw Failure.of("cannot list " + UserPaths.sockets(), e);
    }
    sockets.sort(Comparator.comparing(Address.Unix::path));
    return sockets;
  }

  private static Address.Unix named(String name) {
    return new Address.Unix(UserPaths.sockets().resolve(name));
  }
}
