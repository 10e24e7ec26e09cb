package belfry.agent.desktop.kde;

import static belfry.agent.desktop.FakeMailbox.message;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.PrivateHome;
import belfry.agent.desktop.FakeMailbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class KwinScriptTest {
  @RegisterExtension final PrivateHome home = new PrivateHome();
  private final FakeMailbox bus = new FakeMailbox();
  private final KwinScript script = new KwinScript();

  @Test
  void eachCommandIsAScriptOfItsOwn() {
    script.send(bus, "Activate", "a\"b");
    script.send(bus, "Activate", "c");
    assertThat(loads().stream().map(load -> load.get(2))).hasSize(2).doesNotHaveDuplicates();
    assertThat(Path.of(loads().get(0).get(1))).content().endsWith("\"key\":\"a\\\"b\"});\n");
  }

  @Test
  void fileGoesOnceItsScriptHasStarted() {
    script.send(bus, "Report", "");
    Path file = Path.of(loads().get(0).get(1));
    assertThat(file).exists();
    script.take(bus, message("Started", loads().get(0).get(2)));
    assertThat(file).doesNotExist();
  }

  @Test
  void kwinThatComesToTheBusLateGetsTheSameScript() {
    script.send(bus, "Report", "");
    script.take(bus, message("NameOwnerChanged", "org.kde.KWin", ":1.2", ""));
    script.take(bus, message("NameOwnerChanged", "org.kde.KWin", "", ":1.3"));
    assertThat(loads()).hasSize(2).containsOnly(loads().get(0));
  }

  private List<List<String>> loads() {
    return bus.sent.stream().filter(call -> call.get(0).equals("loadScript")).toList();
  }
}
