package belfry.agent.bell;

/**
 * The program that rang. Anything unknown is empty or 0.
 *
 * @param pid the pid that the program claims, which may belong to another machine or container
 * @param localPid its pid if it is known to run on our machine and in our namespace
 * @param window the window that carries its class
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

  public Program withLocalPid(int proven) {
    return new Program(className, instance, host, title, pid, proven, window);
  }

  public Program withPid(int shown) {
    return new Program(className, instance, host, title, shown, localPid, window);
  }
}
