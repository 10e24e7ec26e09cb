package belfry.agent.cli;

import belfry.agent.x11.Connection;
import belfry.agent.x11.Core;
import belfry.agent.x11.ResourceDatabase;
import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.UserPaths;
import belfry.common.cli.Settings;
import belfry.common.posix.Posix;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Gathers xbelld's X resources from where Xt would. */
final class Resources {
  private static final int MAX_PROPERTY_BYTES = 1 << 20;
  private static final int MAX_INCLUDE_DEPTH = 16;
  private static final String SYSTEM_PATH =
      "/etc/X11/%T/%N:/usr/share/X11/%T/%N:/usr/lib/X11/%T/%N";

  private Resources() {}

  /** {@code x} is null while there is no display to ask. */
  static Settings read(Settings flags, @Nullable Connection x) {
    String name =
        flags
            .get(AgentOptions.NAME)
            .orElse(variable("RESOURCE_NAME", "xbelld"))
            .replace('.', '_')
            .replace('*', '_');
    String className = flags.get(AgentOptions.CLASS).orElse("XBellD");
    List<String> sources = sources(className, x);
    sources.addAll(flags.all(AgentOptions.XRM));
    sources.removeIf(String::isEmpty);
    Settings settings = new Settings();
    if (sources.isEmpty()) {
      return settings;
    }
    try (ResourceDatabase database = new ResourceDatabase()) {
      sources.forEach(database::add);
      AgentOptions.RESOURCES.forEach(
          (resource, option) -> {
            String resourceClass =
                Character.toUpperCase(resource.charAt(0)) + resource.substring(1);
            // A flag hides its resource, good or bad, as in Xt.
            if (flags.get(option).isEmpty()) {
              database
                  .get(name + "." + resource, className + "." + resourceClass)
                  .ifPresent(
                      value ->
                          settings.add(
                              option, value.strip(), "resource " + className + "." + resource));
            }
          });
    } catch (UnsatisfiedLinkError e) {
      throw new Failure("cannot load libX11.so.6, which reads X resources; install libx11-6");
    }
    return settings;
  }

  /** The weakest first. */
  private static List<String> sources(String className, @Nullable Connection x) {
    Path home = UserPaths.home();
    List<String> sources = new ArrayList<>();
    sources.add(
        firstOnPath(
            variable("XFILESEARCHPATH", SYSTEM_PATH).replace("%D", SYSTEM_PATH), className));
    sources.add(
        firstOnPath(
            variable(
                "XUSERFILESEARCHPATH",
                variable("XAPPLRESDIR", home.toString()) + "/%N:" + home + "/%N"),
            className));
    String shared = "";
    String perScreen = "";
    if (x != null) {
      x.bePatient();
      Core core = new Core(x);
      shared =
          Text.decode(
              core.propertyBytes(
                  core.askProperty(x.roots().get(0), Core.RESOURCE_MANAGER, MAX_PROPERTY_BYTES)));
      perScreen =
          Text.decode(
              core.propertyBytes(
                  core.askProperty(x.root(), core.atom("SCREEN_RESOURCES"), MAX_PROPERTY_BYTES)));
    }
    sources.add(
        shared.isEmpty() ? file(home.resolve(".Xdefaults"), 0) : shared.replace("\ufeff", ""));
    sources.add(perScreen);
    sources.add(
        file(Path.of(variable("XENVIRONMENT", home + "/.Xdefaults-" + Posix.hostName())), 0));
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

  /** Read here, includes and all, because Xrm would stumble on a byte-order mark or CRLF. */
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

  private static String variable(String name, String fallback) {
    String value = System.getenv(name);
    return value == null || value.isEmpty() ? fallback : value;
  }
}
