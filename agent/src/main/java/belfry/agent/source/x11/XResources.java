package belfry.agent.source.x11;

import belfry.agent.xcb.ResourceDatabase;
import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.options.Option;
import belfry.common.options.Settings;
import belfry.common.options.TypedValue;
import belfry.common.paths.UserPaths;
import belfry.common.posix.Posix;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a program's X resources from the places where Xt would look. */
public final class XResources {
  private static final int MAX_INCLUDE_DEPTH = 16;
  private static final String SYSTEM_PATH =
      "/etc/X11/%T/%N:/usr/share/X11/%T/%N:/usr/lib/X11/%T/%N";

  private XResources() {}

  /**
   * Reads some resources as options.
   *
   * @param lines the values of {@code -xrm}
   * @param wanted each resource to look for, and the option that it sets
   */
  public static Settings read(
      String name,
      String className,
      List<String> lines,
      Map<String, Option<?>> wanted,
      DisplaySettings display) {
    List<String> sources = sources(className, display);
    sources.addAll(lines);
    sources.removeIf(String::isEmpty);
    Settings settings = new Settings();
    if (sources.isEmpty()) {
      return settings;
    }
    String instance = name.replace('.', '_').replace('*', '_');
    try (ResourceDatabase database = new ResourceDatabase()) {
      sources.forEach(database::add);
      wanted.forEach(
          (resource, option) -> {
            String resourceClass =
                Character.toUpperCase(resource.charAt(0)) + resource.substring(1);
            String place = "resource " + className + "." + resource;
            database
                .get(instance + "." + resource, className + "." + resourceClass)
                .ifPresent(
                    value -> settings.add(option, TypedValue.of(value.strip(), place), place));
          });
    } catch (UnsatisfiedLinkError e) {
      throw new Failure("cannot load libX11.so.6, which reads X resources; install libx11-6");
    }
    return settings;
  }

  /** Returns the text of each source of resources. A later one overrides an earlier one. */
  private static List<String> sources(String className, DisplaySettings display) {
    Path home = UserPaths.home();
    List<String> sources = new ArrayList<>();
    sources.add(
        firstOnPath(
            UserPaths.environment("XFILESEARCHPATH", SYSTEM_PATH).replace("%D", SYSTEM_PATH),
            className));
    sources.add(
        firstOnPath(
            UserPaths.environment(
                "XUSERFILESEARCHPATH",
                UserPaths.environment("XAPPLRESDIR", home.toString()) + "/%N:" + home + "/%N"),
            className));
    String shared = display.sharedResources();
    sources.add(
        shared.isEmpty() ? file(home.resolve(".Xdefaults"), 0) : shared.replace("\ufeff", ""));
    sources.add(display.screenResources());
    sources.add(
        file(
            Path.of(
                UserPaths.environment("XENVIRONMENT", home + "/.Xdefaults-" + Posix.hostName())),
            0));
    return sources;
  }

  private static String firstOnPath(String searchPath, String className) {
    for (String pattern : searchPath.split(":", -1)) {
      Path candidate =
          Path.of(
              pattern
                  .replace("%T", "app-defaults")
                  .replace("%N", className)
                  .replaceAll("%[SCLltc]", ""));
      if (Files.isRegularFile(candidate)) {
        return file(candidate, 0);
      }
    }
    return "";
  }

  /**
   * We read a file and its includes ourselves, because Xrm would stumble on a byte-order mark or on
   * CRLF.
   */
  private static String file(Path path, int depth) {
    if (depth > MAX_INCLUDE_DEPTH || !Files.isRegularFile(path) || !Files.isReadable(path)) {
      return "";
    }
    return Pattern.compile("(?m)^[ \\t]*#[ \\t]*include[ \\t]*\"([^\"\\n\\x00]+)\".*$")
        .matcher(Text.read(path))
        .replaceAll(
            include ->
                Matcher.quoteReplacement(file(path.resolveSibling(include.group(1)), depth + 1)));
  }
}
