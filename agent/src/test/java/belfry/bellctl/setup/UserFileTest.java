package belfry.bellctl.setup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UserFileTest {
  @TempDir Path home;

  @Test
  void writeThroughALinkChangesOnlyTheText() throws Exception {
    Path real =
        Files.write(
            Files.createDirectory(home.resolve("dots")).resolve("rc"), new byte[] {(byte) 0xe9});
    Files.setPosixFilePermissions(real, PosixFilePermissions.fromString("rwxr-----"));
    UserFile file = UserFile.read(Files.createSymbolicLink(home.resolve("rc"), Path.of("dots/rc")));
    file.write(file.text() + "a");
    assertThat(file.path()).isSymbolicLink();
    assertThat(real).hasBinaryContent(new byte[] {(byte) 0xe9, 'a'});
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(real)))
        .isEqualTo("rwxr-----");
    assertThat(home.resolve("dots").toFile().list()).containsExactly("rc");
  }

  @Test
  void hardLinksStayOneFile() throws Exception {
    Path other =
        Files.createLink(home.resolve("other"), Files.writeString(home.resolve("rc"), "long"));
    UserFile.read(home.resolve("rc")).write("a");
    assertThat(other).hasContent("a");
  }

  @Test
  void editMadeWhileTheQuestionWaitedIsKept() throws Exception {
    UserFile file = UserFile.read(Files.writeString(home.resolve("rc"), "old"));
    Files.writeString(file.path(), "theirs");
    assertThatThrownBy(() -> file.write("ours")).hasMessage("it has changed meanwhile");
    assertThat(file.path()).hasContent("theirs");
  }

  @Test
  void whatIsNoTextFileIsLeftAlone() throws Exception {
    Path wide = Files.writeString(home.resolve("wide"), "a", StandardCharsets.UTF_16);
    Path dangling = Files.createSymbolicLink(home.resolve("link"), Path.of("gone"));
    assertThatThrownBy(() -> UserFile.read(wide)).hasMessageContaining("UTF-16");
    assertThatThrownBy(() -> UserFile.read(dangling)).hasMessage("it links to nothing");
    assertThatThrownBy(() -> UserFile.read(home)).hasMessage("it is not a plain file");
  }

  @Test
  void shorterTextCoversTheOldTailWithBlankLines() {
    assertThat(UserFile.padded("{}", 4)).asString(StandardCharsets.UTF_8).isEqualTo("{}\n\n");
    assertThat(UserFile.padded("{}", 1)).asString(StandardCharsets.UTF_8).isEqualTo("{}");
  }
}
