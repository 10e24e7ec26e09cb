package belfry.common;

import static java.util.Objects.requireNonNull;

import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;

/** A problem that the user can put right. The message says what failed, where, and what to do. */
public final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1;
  private final int exitStatus;

  public Failure(String message) {
    this(message, 1);
  }

  private Failure(String message, int exitStatus) {
    super(message);
    this.exitStatus = exitStatus;
  }

  /**
   * Reports a bad flag, resource or configuration entry, for which the command exits with status 2.
   */
  public static Failure usage(String message) {
    return new Failure(message, 2);
  }

  /** The message says what was being tried, followed by the reason in the system's words. */
  public static Failure of(String attempt, Throwable cause) {
    return new Failure(attempt + ": " + reason(cause));
  }

  /**
   * Returns the innermost cause in plain words. The messages of Java's file exceptions give only
   * the path.
   */
  public static String reason(Throwable thrown) {
    Throwable cause = thrown;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    if (cause instanceof NoSuchFileException) {
      return "no such file or directory";
    }
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (cause instanceof NotDirectoryException || cause instanceof FileAlreadyExistsException) {
      return "not a directory";
    }
    if (cause instanceof FileSystemException file && file.getReason() != null) {
      return file.getReason();
    }
    String message = cause.getMessage();
    // netty puts the name of the system call, and its number, before the system's own words.
    return message == null
        ? cause.getClass().getSimpleName()
        : message.replaceFirst("^\\w+\\([^)]*\\) failed[^:]*: ", "");
  }

  @Override
  public String getMessage() {
    return requireNonNull(super.getMessage());
  }

  public int exitStatus() {
    return exitStatus;
  }
}
