package belfry.soundd.room;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.soundd.admit.AgentState;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AgentStatesTest {
  @TempDir Path state;
  private final List<Runnable> timers = new ArrayList<>();

  @Test
  void sightingsThatComeTogetherShareOneWrite() {
    AgentStates states = open();
    see(states, "one", 5);
    see(states, "two", 6);
    assertThat(timers).hasSize(1);
    assertThat(state.resolve("sightings")).doesNotExist();
    timers.get(0).run();
    assertThat(state.resolve("sightings"))
        .hasContent("belfry sightings 1\none 5 local %\ntwo 6 local %\n");
  }

  @Test
  void laterSightingByAnotherDaemonIsKept() {
    AgentStates ours = open();
    try (AgentStates other = open()) {
      see(other, "key", 9);
    }
    see(ours, "key", 5);
    ours.close();
    assertThat(open().of("key").sighting().unixMillis()).isEqualTo(9);
  }

  private AgentStates open() {
    return new AgentStates(
        state,
        (millis, task) -> {
          timers.add(task);
          return () -> {};
        },
        Runnable::run);
  }

  private static void see(AgentStates states, String key, long unixMillis) {
    states.of(key).saw(new AgentState.Sighting(unixMillis, "local", ""));
    states.saveSightingsSoon();
  }
}
