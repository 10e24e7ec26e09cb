package belfry.common.paths;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileWatchTest {
  @TempDir Path top;

  /** What the watched path held at each report. */
  private final BlockingQueue<String> reports = new LinkedBlockingQueue<>();

  private FileWatch watch;

  @AfterEach
  void close() {
    watch.close();
  }

  @Test
  void writeIsReported() throws Exception {
    watch(write("a/file", "old"));
    write("a/file", "new");
    awaitReportOf("new");
  }

  @Test
  void removalIsReported() throws Exception {
    Path file = write("a/file", "old");
    watch(file);
    Files.delete(file);
    awaitReportOf("missing");
  }

  @Test
  void fileThatAnEditorReplacesStaysWatched() throws Exception {
    Path file = write("a/file", "old");
    watch(file);
    Files.move(write("a/temporary", "replaced"), file, StandardCopyOption.ATOMIC_MOVE);
    awaitReportOf("replaced");
    write("a/file", "written");
    awaitReportOf("written");
  }

  @Test
  void fileIsFoundBelowDirectoriesThatDidNotExist() throws Exception {
    watch(top.resolve("a/b/file"));
    write("a/b/file", "new");
    awaitReportOf("new");
  }

  @Test
  void directoryThatIsSwappedIsFollowed() throws Exception {
    watch(write("a/file", "old"));
    write("b/file", "swapped");
    Files.move(top.resolve("a"), top.resolve("away"));
    Files.move(top.resolve("b"), top.resolve("a"));
    awaitReportOf("swapped");
    write("a/file", "written");
    awaitReportOf("written");
  }

  @Test
  void linkIsFollowedToItsTarget() throws Exception {
    watch(Files.createSymbolicLink(top.resolve("link"), write("dotfiles/file", "old")));
    write("dotfiles/file", "new");
    awaitReportOf("new");
  }

  @Test
  void loopOfLinksCanBeMended() throws Exception {
    Path link = Files.createSymbolicLink(top.resolve("link"), top.resolve("link"));
    watch(link);
    Files.move(write("file", "mended"), link, StandardCopyOption.ATOMIC_MOVE);
    awaitReportOf("mended");
  }

  @Test
  void anyEntryOfADirectoryCounts() throws Exception {
    Path directory = Files.createDirectory(top.resolve("sounds"));
    watch = new FileWatch(() -> List.of(directory), () -> report(directory.resolve("ding")));
    write("sounds/ding", "new");
    awaitReportOf("new");
  }

  private void watch(Path path) {
    watch = new FileWatch(() -> List.of(path), () -> report(path));
  }

  private void report(Path path) {
    try {
      reports.add(Files.readString(path));
    } catch (IOException e) {
      reports.add("missing");
    }
  }

  /** On a slow machine one change may be reported in several steps. */
  private void awaitReportOf(String content) throws InterruptedException {
    String report = reports.poll(30, SECONDS);
    while (report != null && !report.equals(content)) {
      report = reports.poll(30, SECONDS);
    }
    assertThat(report).isEqualTo(content);
  }

  private Path write(String name, String content) throws IOException {
    Files.createDirectories(top.resolve(name).getParent());
    return Files.writeString(top.resolve(name), content);
  }
}
