package belfry.agent.bell;

/** Who rang. Anything unknown is empty or 0. {@code window} is the one that carries the class. */
public record Program(
    String className, String instance, String host, String title, int pid, int window) {
  public static final Program UNKNOWN = windowless("", 0);

  public static Program windowless(String name, int pid) {
    return new Program(name, name, "", "", pid, 0);
  }
}
