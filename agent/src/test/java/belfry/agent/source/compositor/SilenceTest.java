package belfry.agent.source.compositor;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SilenceTest {
  @TempDir Path data;
  @TempDir Path runtime;
  private Path sounds;
  private Path link;
  private Silence silence;

  @BeforeEach
  void setUp() throws IOException {
    sounds = Files.createDirectory(data.resolve("sounds"));
    link = Files.createSymbolicLink(sounds.resolve("bell.wav"), runtime.resolve("belfry/silent"));
    silence = another();
  }

  @AfterEach
  void release() {
    silence.release();
  }

  @Test
  void linkLeadsToASilentClipWhileItIsHeld() throws Exception {
    silence.hold();
    try (AudioInputStream clip = AudioSystem.getAudioInputStream(link.toFile())) {
      assertThat(clip.readAllBytes()).hasSize(16_000).containsOnly(0);
    }
  }

  @Test
  void linkLeadsNowhereOnceItIsReleased() {
    silence.hold();
    silence.release();
    assertThat(Files.notExists(link)).isTrue();
  }

  @Test
  void holderThatDiesWithoutReleasingLeavesALinkThatTheNextTakesOver() throws Exception {
    Silence killed = another();
    Thread holder = Threads.start("holder", killed::hold);
    holder.join();
    // The kernel's thread ends a moment after Java's.
    for (int tries = 0; Files.exists(link) && tries < 1000; tries++) {
      Thread.sleep(5);
    }
    assertThat(Files.notExists(link)).isTrue();
    silence.hold();
    assertThat(silence.isReadFrom(link.toString())).isTrue();
    killed.release();
  }

  @Test
  void secondAgentNeitherReportsNorEndsTheSilenceOfTheFirst() {
    silence.hold();
    Silence second = another();
    second.hold();
    assertThat(second.isReadFrom(link.toString())).isFalse();
    second.release();
    assertThat(silence.isReadFrom(link.toString())).isTrue();
  }

  @Test
  void agentThatLostTheSilenceLeavesItToTheOneThatSeizedIt() {
    Silence first = another();
    first.hold();
    silence.seize();
    assertThat(first.isReadFrom(link.toString())).isFalse();
    first.release();
    assertThat(silence.isReadFrom(link.toString())).isTrue();
  }

  @Test
  void linkIsKnownAsLibcanberraSpellsIt() {
    silence.hold();
    assertThat(silence.isReadFrom(sounds + "//./bell.wav")).isTrue();
  }

  @Test
  void audibleBellIsNotOurs() {
    silence.hold();
    assertThat(silence.isReadFrom("/usr/share/sounds/freedesktop/stereo/bell.oga")).isFalse();
  }

  @Test
  void themesLookNewerThanAnyLookUpOfTheComingDays() throws IOException {
    silence.hold();
    assertThat(Files.getLastModifiedTime(sounds).toInstant())
        .isAfter(Instant.now().plusSeconds(7 * 86_400));
  }

  private Silence another() {
    return new Silence(runtime.resolve("belfry/silent"), sounds);
  }
}
