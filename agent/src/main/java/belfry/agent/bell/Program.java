package belfry.agent.bell;

/**
 * Who rang. Anything unknown is empty or 0. {@code window} is the one that carries the class.
 * {@code pid} is what the program claims; {@code localPid} is known to be a process of our own
 * machine and namespace.
 */
public record Program(
    String className,
    String instance,
    String host,
    String title,
    int pid,
    int localPid,
    int window) {
  public static final Program UNKNOWN = windowless("", 0, 0);

  public static Program windowless(String name, int pid, int localPid) {
    return new Program(name, name, "", "", pid, localPid, 0);
  }

  public Program withClass(String name) {
    return new Program(name, instance, host, title, pid, localPid, window);
  }

  public Program withPid(int shown) {
    return new Program(className, instance, host, title, shown, localPid, window);
  }
}
