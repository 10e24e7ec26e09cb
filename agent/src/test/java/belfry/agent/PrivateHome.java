package belfry.agent;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import uk.org.webcompere.systemstubs.environment.EnvironmentVariables;

/**
 * Gives each test an empty home and runtime directory, by changing the environment that this JVM
 * sees. A child process sees it too, once {@link ProcessBuilder#environment} has been called for
 * it. Register it with {@code @RegisterExtension}.
 */
public final class PrivateHome implements BeforeEachCallback, AfterEachCallback {
  private final EnvironmentVariables environment = new EnvironmentVariables();
  private Path home;

  @Override
  public void beforeEach(ExtensionContext test) throws Exception {
    home = Files.createTempDirectory("belfry");
    environment.set("HOME", home.toString());
    environment.set("XDG_RUNTIME_DIR", Files.createDirectory(home.resolve("run")).toString());
    environment.setup();
  }

  @Override
  public void afterEach(ExtensionContext test) throws Exception {
    environment.teardown();
    try (Stream<Path> files = Files.walk(home)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    }
  }

  public Path path() {
    return home;
  }

  /** Sets a variable for the rest of the test. Null unsets it. */
  public void set(String variable, String value) {
    environment.set(variable, value);
  }

  public Path write(String relative, String content) {
    Path file = home.resolve(relative);
    try {
      Files.createDirectories(file.getParent());
      return Files.writeString(file, content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
