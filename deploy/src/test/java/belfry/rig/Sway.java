package belfry.rig;

import belfry.common.Text;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;

/** A headless Wayland session, which starts Xwayland on demand. */
public final class Sway {
  private Sway() {}

  /** Puts its variables in the rig's environment. */
  public static Child start(Rig rig, boolean xwayland) {
    rig.write(
        "sway.conf",
        (xwayland ? "" : "xwayland disable\n")
            + "exec 'echo \"$WAYLAND_DISPLAY,$DISPLAY,$SWAYSOCK\" >~/session.new; mv ~/session.new ~/session'\n");
    Rig.unchecked(() -> Files.deleteIfExists(rig.home.resolve("session")));
    // sway will not run as root, so it gets a user namespace in which it is nobody.
    Child sway =
        rig.start(
            "-u",
            "WAYLAND_DISPLAY",
            "-u",
            "SWAYSOCK",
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
    rig.environment.put("SWAYSOCK", names[2]);
    return sway;
  }

  /** Starts a terminal, and waits until its window, which must have that title, has the focus. */
  public static Child open(Rig rig, String title, List<String> terminal) {
    Child child = rig.start(terminal);
    Await.until(() -> "the window of " + child, () -> title.equals(focused(rig)));
    return child;
  }

  public static void focus(Rig rig, String title) {
    rig.run("swaymsg", "[title=^" + title + "$] focus");
  }

  /** The title of the window that has the focus; empty if none has. */
  public static String focused(Rig rig) {
    return String.join(",", titlesOf(rig, "focused"));
  }

  /** Those of the windows that have that flag. */
  public static List<String> titlesOf(Rig rig, String flag) {
    return nodes(JsonParser.parseString(rig.run("swaymsg", "-t", "get_tree")).getAsJsonObject())
        .filter(
            node ->
                node.has("pid") && node.get(flag).getAsBoolean() && !node.get("name").isJsonNull())
        .map(node -> node.get("name").getAsString())
        .toList();
  }

  private static Stream<JsonObject> nodes(JsonObject node) {
    return Stream.concat(
        Stream.of(node),
        node.getAsJsonArray("nodes").asList().stream()
            .flatMap(child -> nodes(child.getAsJsonObject())));
  }
}
