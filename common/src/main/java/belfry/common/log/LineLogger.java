package belfry.common.log;

import belfry.common.Text;
import belfry.common.paths.UserPaths;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.jspecify.annotations.Nullable;
import org.slf4j.Marker;
import org.slf4j.event.Level;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.helpers.MessageFormatter;

/**
 * Prints {@code command: message}. Every message is made printable here, so no caller can forget.
 */
final class LineLogger extends LegacyAbstractLogger {

  private static final long serialVersionUID = 1;
  private static final boolean DEBUG = !UserPaths.environment("BELFRY_DEBUG", "0").equals("0");

  /**
   * A library may log only errors. Its warnings are about peers, so a peer could use them to fill
   * the log.
   */
  private final boolean ours;

  LineLogger(String name) {
    this.name = name;
    this.ours = name.startsWith("belfry.");
  }

  @Override
  protected void handleNormalizedLoggingCall(
      Level level,
      @Nullable Marker marker,
      String pattern,
      Object @Nullable [] arguments,
      @Nullable Throwable bug) {
    String message = MessageFormatter.basicArrayFormat(pattern, arguments);
    String separator =
        switch (level) {
          case WARN -> ": warning: ";
          case DEBUG -> ": debug: ";
          default -> ": ";
        };
    LogLines.add(LineLoggers.commandName + separator + Text.printable(message));
    if (bug != null) {
      StringWriter trace = new StringWriter();
      bug.printStackTrace(new PrintWriter(trace));
      LogLines.add(trace.toString().strip());
    }
  }

  @Override
  protected @Nullable String getFullyQualifiedCallerName() {
    return null;
  }

  @Override
  public boolean isTraceEnabled() {
    return false;
  }

  @Override
  public boolean isDebugEnabled() {
    return ours && DEBUG;
  }

  @Override
  public boolean isInfoEnabled() {
    return ours;
  }

  @Override
  public boolean isWarnEnabled() {
    return ours;
  }

  @Override
  public boolean isErrorEnabled() {
    return true;
  }
}
