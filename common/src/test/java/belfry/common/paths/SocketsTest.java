package belfry.common.paths;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import uk.org.webcompere.systemstubs.environment.EnvironmentVariables;

class SocketsTest {
  @TempDir Path runtime;
  private final EnvironmentVariables environment = new EnvironmentVariables();

  @AfterEach
  void restoreEnvironment() throws Exception {
    environment.teardown();
  }

  @BeforeEach
  void usePrivateRuntimeDirectory() throws Exception {
    environment.set("XDG_RUNTIME_DIR", runtime.toString()).setup();
  }

  @ParameterizedTest
  @CsvSource({"'',nodisplay", ":0,x0", ":12.1,x12", "unix:3.0,x3"})
  void localDisplayNamesItsSeat(String display, String seat) {
    assertThat(Sockets.seat(display)).isEqualTo(seat);
  }

  @Test
  void screensOfARemoteDisplayShareASeat() {
    assertThat(Sockets.seat("tower:10.1"))
        .isEqualTo(Sockets.seat("tower:10"))
        .isNotEqualTo(Sockets.seat("attic:10"));
  }

  @Test
  void displaysNameCannotLeadOutOfTheDirectory() {
    assertThat(Sockets.seat("../../a:0")).matches("x-\\p{XDigit}+");
  }

  @Test
  void socketsLieInADirectoryThatOthersCannotEnter() throws IOException {
    assertThat(Sockets.ring("x0").path()).isEqualTo(runtime.resolve("belfry/x0.ring"));
    assertThat(Files.getPosixFilePermissions(runtime.resolve("belfry")))
        .isEqualTo(PosixFilePermissions.fromString("rwx------"));
  }

  @Test
  void onlyAgentsWithADisplayAreListedAsSuch() throws IOException {
    create("x1.control", "x0.control", "x0.ring", "nodisplay.control", "soundd.control");
    assertThat(Sockets.displayControls())
        .containsExactly(Sockets.control("x0"), Sockets.control("x1"));
  }

  @Test
  void mainDaemonIsListedFirst() throws IOException {
    create("soundd-7.control", "x0.control");
    assertThat(Sockets.daemonControls())
        .containsExactly(Sockets.daemonControl(), Sockets.control("soundd-7"));
  }

  @Test
  void deepRuntimeDirectoryGetsALinkToAShortOne() throws IOException {
    Path deep = Files.createDirectory(runtime.resolve("d".repeat(100)));
    environment.set("XDG_RUNTIME_DIR", deep.toString());
    Path directory = Sockets.daemonRing().path().getParent();
    try {
      assertThat(Files.readSymbolicLink(deep.resolve("belfry/sockets"))).isEqualTo(directory);
    } finally {
      Files.delete(directory);
    }
  }

  private static void create(String... names) throws IOException {
    for (String name : names) {
      Files.createFile(UserPaths.sockets().resolve(name));
    }
  }
}
