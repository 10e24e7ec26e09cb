package belfry.soundd.sounds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import belfry.common.bell.Kind;
import belfry.soundd.mix.Clip;
import belfry.soundd.sounds.decode.Decoder;
import belfry.v1.AssignRequest;
import belfry.v1.Assignment;
import belfry.v1.SoundInfo;
import belfry.v1.Synthesis;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CatalogTest {
  @TempDir Path root;

  @Test
  void namesAssignedAtOnceEachGetTheirOwnSound() throws IOException {
    List<Path> sounds = IntStream.range(0, 16).mapToObj(this::sound).toList();
    List<CompletableFuture<Assignment>> calls = new ArrayList<>();
    for (Path sound : sounds) {
      calls.add(
          CompletableFuture.supplyAsync(
              () -> assign("for-" + sound.getFileName(), sound), task -> new Thread(task).start()));
    }
    for (int i = 0; i < sounds.size(); i++) {
      assertThat(Path.of(calls.get(i).join().getPath())).hasSameBinaryContentAs(sounds.get(i));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"chat.au:vim.au", "tower/chat.au:../vim.au"})
  void linkToAReplacedFileStillPlaysWhatItDid(String linkAndTarget) throws IOException {
    Path old = sound(1);
    assign("vim", old);
    Path link = link(linkAndTarget);
    assign("vim", Files.move(sound(2), root.resolve("other.snd")));
    assertThat(link).hasSameBinaryContentAs(old);
  }

  @Test
  void agentsOwnSoundLeavesEveryoneElsesAlone() {
    Path shared = sound(1);
    Assignment first = assign("vim", shared);
    Assignment own = assignFor("tower", sound(2));
    assertThat(Path.of(first.getPath())).hasSameBinaryContentAs(shared);
    assertThat(own.getPath()).endsWith("bells/tower/vim.au");
  }

  @ParameterizedTest
  @ValueSource(strings = {"..", "a/b", ".hidden"})
  void agentsNameIsNeverAPath(String agent) {
    assertThatThrownBy(() -> assignFor(agent, sound(1))).hasMessageContaining("bad name");
  }

  @Test
  void renamedAgentDoesNotReplaceTheSoundsOfItsNewName() {
    Path kept = sound(1);
    assignFor("pc2", kept);
    assignFor("pc2-2", sound(2));
    catalog().renameAgent("pc2-2", "pc2");
    assertThat(root.resolve("bells/pc2/vim.au")).hasSameBinaryContentAs(kept);
  }

  @ParameterizedTest
  @ValueSource(strings = {"chat.au:pc1/vim.au", "pc2/chat.au:../pc1/vim.au"})
  void linkToARenamedAgentsSoundStillPlays(String linkAndTarget) throws IOException {
    Path sound = sound(1);
    assignFor("pc1", sound);
    Path link = link(linkAndTarget);
    catalog().renameAgent("pc1", "seat");
    assertThat(link).hasSameBinaryContentAs(sound);
  }

  @Test
  void builtInSoundsAreListedWithTheirUsers() {
    assignBuiltIn("vim", "bell");
    assertThat(catalog().list().getSoundsList())
        .map(sound -> sound.getName() + " " + sound.getSource() + " " + sound.getUsedByList())
        .containsExactly(
            "bell built-in [vim, any other bell, TerminalBell]",
            "done built-in [done]",
            "failed built-in [failed]",
            "attention built-in [attention]");
  }

  @Test
  void builtInSoundWhoseNameIsTakenIsNotListed() {
    assign("failed", sound(1));
    assertThat(catalog().list().getSoundsList())
        .map(SoundInfo::getName)
        .containsExactly("bell", "done", "attention");
  }

  @Test
  void assignedBuiltInSoundHasItsSamples() throws IOException {
    Clip read = Decoder.decode(Path.of(assignBuiltIn("vim", "Failed").getPath()));
    assertThat(read).usingRecursiveComparison().isEqualTo(Chimes.clip(Kind.FAILED));
  }

  private Assignment assignBuiltIn(String name, String sound) {
    return catalog().assign(AssignRequest.newBuilder().setName(name).setSound(sound).build());
  }

  private Path link(String linkAndTarget) throws IOException {
    Path link = root.resolve("bells").resolve(linkAndTarget.split(":")[0]);
    Files.createDirectories(link.getParent());
    return Files.createSymbolicLink(link, Path.of(linkAndTarget.split(":")[1]));
  }

  private Assignment assignFor(String agent, Path sound) {
    return catalog()
        .assign(
            AssignRequest.newBuilder()
                .setName("vim")
                .setSound(sound.toString())
                .setAgent(agent)
                .build());
  }

  private Assignment assign(String name, Path sound) {
    return catalog()
        .assign(AssignRequest.newBuilder().setName(name).setSound(sound.toString()).build());
  }

  private Catalog catalog() {
    Path bells = root.resolve("bells");
    return new Catalog(
        bells,
        new Library(bells, Theme.installed("none"), Synthesis.SYNTHESIS_UNSPECIFIED),
        () -> {});
  }

  /** A Sun audio file of 16-bit samples, which differ with the number. */
  private Path sound(int number) {
    ByteBuffer file = ByteBuffer.allocate(24 + 1600);
    file.putInt(0x2e736e64).putInt(24).putInt(1600).putInt(3).putInt(8000).putInt(1);
    while (file.hasRemaining()) {
      file.putShort((short) (1000 + number));
    }
    try {
      return Files.write(root.resolve(number + ".au"), file.array());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
