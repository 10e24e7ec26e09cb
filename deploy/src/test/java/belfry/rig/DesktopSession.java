package belfry.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;

/**
 * A user who is logged in to a real GNOME Shell or KWin, with a session bus, PipeWire, and the
 * freshly built Belfry on the PATH. The script desktop-session does the work. It needs root or
 * sudo.
 */
public final class DesktopSession implements AutoCloseable {
  /** The desktops in the roots that deploy/scripts/make-desktop-root makes. */
  public enum Kind {
    GNOME_43("bookworm", "gnome"),
    GNOME_48("trixie", "gnome"),
    KWIN_5("bookworm", "kde"),
    KWIN_6("trixie", "kde");

    private final String suite;
    private final String setupName;

    Kind(String suite, String setupName) {
      this.suite = suite;
      this.setupName = setupName;
    }

    /** The desktop's name in bellctl setup. */
    public String setupName() {
      return setupName;
    }

    public boolean isGnome() {
      return setupName.equals("gnome");
    }
  }

  private static final Path SCRIPT = Path.of("src/test/resources/desktop-session").toAbsolutePath();

  public final Kind kind;

  /** The directory that the session has as /mnt. It holds compositor.log and session.log. */
  public final Path shared;

  private final Rig rig;
  private final Path directory;
  private final Child boot;

  private DesktopSession(Rig rig, Kind kind) {
    this.rig = rig;
    this.kind = kind;
    shared = rig.write(kind + "/shared/mount-point", "").getParent();
    directory = shared.getParent();
    Path root = Rig.ROOTS.resolve(kind.suite + "-desktop");
    assertThat(root.resolve("etc/debian_version")).exists();
    boot = rig.start(command("boot"), root.toString(), Rig.DIST.toString()).await("booted");
  }

  /** Returns once the desktop takes keys. The session ends with the rig. */
  public static DesktopSession logIn(Rig rig, Kind kind) {
    DesktopSession session = rig.own(new DesktopSession(rig, kind));
    session.logIn();
    return session;
  }

  /** Kills all of the user's processes, and logs in again. The home directory stays. */
  public void logInAgain() {
    rig.start(command("logout")).succeed();
    logIn();
  }

  /** Starts a script with bash -e, in the user's home directory. */
  public Child start(String script) {
    return rig.start(command("run"), script);
  }

  public String run(String script) {
    return start(script).succeed();
  }

  /** Runs it again and again until it succeeds. */
  public String await(String script) {
    AtomicReference<Child> last = new AtomicReference<>();
    Await.until(
        () -> "success of " + last.get(),
        () -> {
          last.set(start(script));
          return last.get().status() == 0;
        });
    return last.get().output();
  }

  /** Presses keys that have xdotool's names, such as BackSpace or ctrl+shift+t. */
  public void press(String... keys) {
    rig.start(command("xdotool", "key"), keys).succeed();
  }

  /** Types a line into the window that has the focus. */
  public void type(String line) {
    rig.start(command("xdotool", "type"), line).succeed();
    press("Return");
  }

  /** Records what the sound server plays, until the user logs out. */
  public Monitor speaker() {
    return Monitor.on(rig, command("exec"));
  }

  @Override
  public void close() {
    rig.start(command("halt")).status();
    boot.status();
  }

  private void logIn() {
    rig.start(command("login"), kind.setupName).succeed();
  }

  private List<String> command(String verb, String... arguments) {
    List<String> words = new ArrayList<>(BootedLan.AS_ROOT);
    words.addAll(List.of("sh", SCRIPT.toString(), verb, directory.toString()));
    words.addAll(List.of(arguments));
    return words;
  }
}
