package belfry.rig;

import belfry.common.Text;
import java.nio.file.Files;

/** A headless Wayland session, which starts Xwayland on demand. */
public final class Sway {
  private Sway() {}

  /** Puts its variables in the rig's environment. */
  public static Child start(Rig rig, boolean xwayland) {
    rig.write(
        "sway.conf",
        (xwayland ? "" : "xwayland disable\n")
            + "exec 'echo \"$WAYLAND_DISPLAY,$DISPLAY\" >~/session.new; mv ~/session.new ~/session'\n");
    // sway will not run as root, so it gets a user namespace in which it is nobody.
    Child sway =
        rig.start(
            "WLR_BACKENDS=headless",
            "WLR_RENDERER=pixman",
            "WLR_LIBINPUT_NO_DEVICES=1",
            "unshare",
            "-U",
            "--map-user=65534",
            "--map-group=65534",
            "sway",
            "-c",
            "sway.conf");
    Await.until(
        () -> "sway, which said:\n" + sway.output(),
        () -> Files.exists(rig.home.resolve("session")));
    String[] names = Text.read(rig.home.resolve("session")).strip().split(",", -1);
    rig.environment.put("WAYLAND_DISPLAY", names[0]);
    rig.environment.put("DISPLAY", names[1]);
    return sway;
  }
}
