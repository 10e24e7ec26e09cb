package belfry.common.dbus;

/** The names by which the agent and the daemon both talk to Avahi. */
public final class Avahi {
  public static final String NAME = "org.freedesktop.Avahi";
  public static final String SERVICE_TYPE = "_belfry._tcp";

  /** Begins the text record that holds a daemon's fingerprint. */
  public static final String FINGERPRINT = "fp=";

  /** Any interface, or any protocol. */
  public static final int ANY = -1;

  public static final Bus.Service SERVER = new Bus.Service(NAME, "/", NAME + ".Server");
  public static final String MISSING = "no Avahi is running here; install and start avahi-daemon";

  private Avahi() {}
}
