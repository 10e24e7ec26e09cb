package belfry.agent.source.x11;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.FakeTime;
import belfry.agent.bell.Program;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** In this fake server, client 100 has pid 1100 and makes the windows 101 to 199. */
class AttributionTest implements Attribution.Questions {
  private final FakeTime time = new FakeTime();
  private final List<Integer> expected = new ArrayList<>();
  private final Map<Integer, String> classes = new HashMap<>();
  private final Map<Integer, Integer> parents = new HashMap<>();
  private final Client client = new Client(100);
  private Runnable whileAsking = () -> {};
  private boolean local = true;
  private int searches;
  private final Attribution attribution =
      new Attribution(this, () -> whileAsking.run(), expected::add, time);

  @Test
  void bellsOwnWindowNamesItsProgram() {
    classes.putAll(Map.of(101, "Own", 201, "Named"));
    parents.put(202, 201);
    assertThat(attribution.identify(client, 202).className()).isEqualTo("Named");
  }

  @Test
  void bellWithNoWindowIsNamedByItsClientsWindow() {
    classes.putAll(Map.of(101, "Own", 201, "Other"));
    assertThat(attribution.identify(client, 0).className()).isEqualTo("Own");
  }

  @Test
  void clientWithNoWindowIsNamedByItsProcess() {
    assertThat(attribution.identify(client, 0)).isEqualTo(Program.windowless("", 1100, 1100));
  }

  @Test
  void pidFromAnotherMachineIsNotTakenForOurs() {
    local = false;
    assertThat(attribution.identify(client, 0).localPid()).isZero();
    assertThat(expected).isEmpty();
  }

  @Test
  void localProcessIsAnnouncedOnce() {
    attribution.process(client);
    attribution.identify(client, 0);
    assertThat(expected).containsExactly(1100);
  }

  @Test
  void clientThatExitsKeepsTheProcessLearntWhenItConnected() {
    attribution.process(client);
    client.gone = true;
    assertThat(attribution.identify(client, 0).pid()).isEqualTo(1100);
  }

  @Test
  void clientThatHasGoneKeepsItsLastName() {
    classes.put(101, "Own");
    attribution.identify(client, 0);
    client.gone = true;
    classes.put(101, "Successor");
    assertThat(attribution.identify(client, 0).className()).isEqualTo("Own");
  }

  @Test
  void successorsWindowIsNotBlamed() {
    attribution.process(client);
    classes.put(101, "Successor");
    whileAsking = () -> client.succeeded = true;
    assertThat(attribution.identify(client, 0)).isEqualTo(Program.windowless("", 1100, 1100));
  }

  @Test
  void successorsProcessIsNotBlamed() {
    whileAsking = () -> client.succeeded = true;
    assertThat(attribution.process(client)).isEqualTo(Program.UNKNOWN);
  }

  @Test
  void knownWindowNeedsNoSecondSearch() {
    classes.put(101, "Own");
    attribution.identify(client, 0);
    classes.put(101, "Renamed");
    assertThat(attribution.identify(client, 0).className()).isEqualTo("Renamed");
    assertThat(searches).isOne();
  }

  @Test
  void closedWindowLeadsToANewSearch() {
    classes.put(101, "First");
    attribution.identify(client, 0);
    classes.clear();
    classes.put(102, "Second");
    assertThat(attribution.identify(client, 0).className()).isEqualTo("Second");
  }

  @Test
  void vainSearchIsRepeatedOnlyAfterTenMilliseconds() {
    attribution.identify(client, 0);
    classes.put(101, "Late");
    time.pass(9);
    assertThat(attribution.identify(client, 0).className()).isEmpty();
    time.pass(1);
    assertThat(attribution.identify(client, 0).className()).isEqualTo("Late");
  }

  @Override
  public int ownerOf(int window) {
    return window / 100 * 100;
  }

  @Override
  public int processOf(int base) {
    return 1000 + base;
  }

  @Override
  public boolean sharesOurProcessIds() {
    return local;
  }

  @Override
  public int above(int window) {
    return window == 0 || classes.containsKey(window)
        ? window
        : above(parents.getOrDefault(window, 0));
  }

  @Override
  public int ownedBy(int base) {
    searches++;
    return classes.keySet().stream().filter(window -> ownerOf(window) == base).findAny().orElse(0);
  }

  @Override
  public Program describe(int window, int pid) {
    String name = classes.get(window);
    return name == null ? null : new Program(name, name, "", "", pid, pid, window);
  }
}
