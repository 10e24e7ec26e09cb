package belfry.rig;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A private home, and every server and program started in it. Closing it ends them all. */
public final class Rig implements AutoCloseable {
  public static final Path DIST =
      Path.of(System.getProperty("belfry.dist", "target/dist")).toAbsolutePath();

  /** The programs that deploy/test --all takes from conda-forge. */
  public static final Path TOOLS = fromTestScript("BELFRY_TEST_TOOLS");

  /** Where deploy/test --all makes the Debian systems to boot, each under its code name. */
  public static final Path ROOTS = fromTestScript("BELFRY_ROOTS");

  private static final Set<Integer> PORTS_GIVEN = ConcurrentHashMap.newKeySet();

  public final Path home = unchecked(() -> Files.createTempDirectory("belfry"));
  public final Path sounds = home.resolve(".xbells");
  public final Map<String, String> environment = new HashMap<>();
  private final Deque<AutoCloseable> owned = new ArrayDeque<>();
  private int logs;

  static {
    // Ctrl-C does not reach what has no tty.
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> ProcessHandle.current().descendants().forEach(ProcessHandle::destroy)));
  }

  public Rig() {
    unchecked(() -> Files.createDirectory(sounds));
    Path runtime =
        unchecked(
            () ->
                Files.createDirectory(
                    home.resolve("run"),
                    PosixFilePermissions.asFileAttribute(
                        PosixFilePermissions.fromString("rwx------"))));
    environment.put("HOME", home.toString());
    environment.put("XDG_RUNTIME_DIR", runtime.toString());
    environment.put("XDG_DATA_DIRS", home + "/share");
    environment.put("PATH", DIST.resolve("bin") + ":" + System.getenv("PATH") + ":/usr/sbin:/sbin");
    environment.put("JAVA_HOME", System.getProperty("java.home"));
    // A rig must never reach the machine's own Avahi, or its sound card.
    environment.put("DBUS_SYSTEM_BUS_ADDRESS", "unix:path=/nonexistent");
    write(".asoundrc", "pcm.!default { type pulse }\nctl.!default { type pulse }\n");
  }

  public static <T> T unchecked(Callable<T> action) {
    try {
      return action.call();
    } catch (RuntimeException e) {
      throw e;
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  /** A port on loopback that is free now, and that no other test has been given. */
  public static int freePort() {
    while (true) {
      try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
        if (PORTS_GIVEN.add(socket.getLocalPort())) {
          return socket.getLocalPort();
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private static Path fromTestScript(String variable) {
    return Path.of(
        Objects.requireNonNullElse(System.getenv(variable), "/run-deploy-test-with--all"));
  }

  public <T extends AutoCloseable> T own(T resource) {
    owned.push(resource);
    return resource;
  }

  /**
   * Through env, which looks the program up on the rig's own PATH; and with no tty, or a bell's
   * place would be the terminal that runs the tests.
   */
  public ProcessBuilder builder(List<String> command) {
    ProcessBuilder builder =
        new ProcessBuilder(Stream.concat(Stream.of("setsid", "env"), command.stream()).toList())
            .directory(home.toFile());
    builder.environment().clear();
    builder.environment().putAll(environment);
    return builder;
  }

  /** Leading {@code NAME=VALUE} words set variables. */
  public Child start(String... command) {
    return start(List.of(), command);
  }

  public Child start(List<String> command, String... more) {
    return own(
        new Child(
            builder(Stream.concat(command.stream(), Stream.of(more)).toList()),
            home.resolve("run/" + logs++ + ".log")));
  }

  public String run(String... command) {
    return start(command).succeed();
  }

  public Child xbelld(String... flags) {
    return xbelld(List.of(), flags);
  }

  public Child xbelld(List<String> machine, String... flags) {
    return start(
            Stream.concat(machine.stream(), Stream.of("xbelld", "-nofork", "-verbose")).toList(),
            flags)
        .await("listening to");
  }

  public Child soundd(String... flags) {
    return soundd(List.of(), flags);
  }

  public Child soundd(List<String> machine, String... flags) {
    return start(Stream.concat(machine.stream(), Stream.of("soundd", "--verbose")).toList(), flags)
        .await("listening on");
  }

  /** Starts Xvfb and makes it the rig's display. */
  public Child xvfb(String... flags) {
    return xServer(
        List.of("Xvfb", "-displayfd", "1", "-noreset", "-screen", "0", "640x480x24"), flags);
  }

  /** Starts an X server that prints the display it chose, and makes that the rig's. */
  public Child xServer(List<String> command, String... flags) {
    Child server = start(command, flags);
    Pattern number = Pattern.compile("(?m)^(\\d+)\\n");
    Await.until(
        () -> "the X server, which said:\n" + server.output(),
        () -> number.matcher(server.output()).find());
    environment.put(
        "DISPLAY",
        ":" + number.matcher(server.output()).results().findFirst().orElseThrow().group(1));
    return server;
  }

  /** The end of what each program that is still running, or that crashed, has said. */
  public String logs() {
    return owned.stream()
        .filter(
            resource -> resource instanceof Child child && (child.isAlive() || child.hasCrashed()))
        .map(Object::toString)
        .collect(Collectors.joining("\n"));
  }

  public String display() {
    return environment.get("DISPLAY");
  }

  /** A client with no window. */
  public XlibClient client() {
    return own(new XlibClient(display()));
  }

  /** A client with one mapped window of that class. */
  public XlibClient client(String className) {
    return client().withWindow(className);
  }

  public Path write(String relative, String content) {
    Path path = home.resolve(relative);
    unchecked(() -> Files.createDirectories(path.getParent()));
    return unchecked(() -> Files.writeString(path, content));
  }

  /** A tone at half of full scale, relative to the sound directory, in the format of its suffix. */
  public Path tone(String file, int hertz, int millis) {
    Path path = sounds.resolve(file).normalize();
    unchecked(() -> Files.createDirectories(path.getParent()));
    run(
        "sox",
        "-D",
        "-n",
        "-r",
        "44100",
        "-b",
        "16",
        path.toString(),
        "synth",
        Double.toString(millis / 1000.0),
        "sine",
        Integer.toString(hertz),
        "vol",
        "0.5");
    return path;
  }

  @Override
  public void close() {
    List<String> bugs =
        owned.stream()
            .filter(
                resource -> resource instanceof Child child && child.count("internal error") > 0)
            .map(Object::toString)
            .toList();
    discardEverything();
    // A bug on the network thread, such as a failed check of an owner, is only logged.
    if (!bugs.isEmpty()) {
      throw new AssertionError("a program logged an internal error:\n" + String.join("\n", bugs));
    }
  }

  private void discardEverything() {
    while (!owned.isEmpty()) {
      AutoCloseable resource = owned.pop();
      if (resource instanceof Child child) {
        child.discard();
      } else {
        unchecked(
            () -> {
              resource.close();
              return null;
            });
      }
    }
    unchecked(
        () ->
            new ProcessBuilder("sh", "-c", "chmod -R u+w \"$0\"; rm -rf \"$0\"", home.toString())
                .start()
                .waitFor());
  }

  /**
   * The command that runs {@code ssh} to this machine. sshd runs on ssh's own pipe, and so listens
   * nowhere.
   */
  public List<String> ssh() {
    Path key = home.resolve("key");
    if (!Files.exists(key)) {
      run("ssh-keygen", "-q", "-N", "", "-t", "ed25519", "-f", "key");
    }
    Path config =
        write(
            "ssh_config",
            "ProxyCommand /usr/sbin/sshd -i -f /dev/null -h "
                + key
                + " -o AuthorizedKeysFile="
                + key
                + ".pub -o StrictModes=no\n"
                + "IdentityFile "
                + key
                + "\nStrictHostKeyChecking no\nUserKnownHostsFile /dev/null\nBatchMode yes\n");
    return List.of("ssh", "-F", config.toString());
  }

  /** Starts a session bus, which the rig's later programs use. */
  public void sessionBus() {
    environment.put("DBUS_SESSION_BUS_ADDRESS", bus(List.of(), "bus"));
  }

  /** Starts a D-Bus that admits anyone and starts no service; returns its address. */
  public String bus(List<String> machine, String name) {
    String address = "unix:path=" + home.resolve("run").resolve(name);
    Path config =
        write(
            name + ".conf",
            "<busconfig><listen>"
                + address
                + "</listen><policy context='default'><allow user='*'/><allow own='*'/><allow send_destination='*'/><allow receive_sender='*'/></policy></busconfig>");
    start(machine, "dbus-daemon", "--config-file", config.toString(), "--nofork", "--print-address")
        .await("unix:");
    return address;
  }
}
