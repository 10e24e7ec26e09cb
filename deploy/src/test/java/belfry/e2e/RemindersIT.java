package belfry.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Monitor;
import belfry.rig.Rig;
import com.sun.net.httpserver.HttpServer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What reaches a user who does not answer: reminders, and a push to a phone. */
@Tag("slow")
class RemindersIT extends EndToEnd {
  @Alone
  @Test
  void unansweredAttentionIsHeardAgain() {
    Monitor speaker = desktop();
    rig.tone("attention.wav", 900, 100);
    rig.tone("failed.wav", 300, 100);
    rig.xbelld("-remind", "1s");
    rig.run("belfry-ring", "--command", "make", "--kind", "failed");
    speaker.next().assertPitch(300);
    rig.run("belfry-ring", "--command", "claude", "--kind", "attention");
    for (int ring = 0; ring < 4; ring++) {
      speaker.next().assertPitch(900);
    }
    assertThat(fields(entry(5), "command", "name")).containsExactly("claude", "Reminder");
    assertThat(rig.run("bellctl", "waiting").lines()).hasSize(2);
  }

  @Alone
  @Test
  void questionInViewIsRemindedOfUntilAKeyAnswersIt() {
    quietAgent("-remind", "1s", "-unfocused");
    rig.run("mkfifo", "go");
    rig.start(
        "xterm",
        "-e",
        script("claude", "read -r _ <go; belfry-ring --kind attention; read -r _; exec sleep 600"));
    rig.run(
        "xdotool",
        "search",
        "--sync",
        "--onlyvisible",
        "--class",
        "xterm",
        "windowfocus",
        "--sync");
    rig.run("sh", "-c", "echo >go");
    assertThat(fields(entry(1), "decided_by")).containsExactly("-unfocused");
    assertThat(fields(entry(2), "name")).containsExactly("Reminder");
    rig.run("xdotool", "key", "Return");
    Await.until("an empty list", () -> rig.run("bellctl", "waiting").isEmpty());
  }

  @Test
  void guidesRulePushesTheNameAsText() {
    List<String> pushed = new CopyOnWriteArrayList<>();
    HttpServer ntfy =
        Rig.unchecked(
            () -> HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0));
    ntfy.createContext(
        "/YOUR-TOPIC",
        exchange -> {
          pushed.add(
              exchange.getRequestMethod()
                  + " "
                  + new String(exchange.getRequestBody().readAllBytes(), UTF_8));
          exchange.sendResponseHeaders(200, -1);
          exchange.close();
        });
    ntfy.start();
    rig.own(() -> ntfy.stop(0));
    String rule =
        Guide.after("waiting.md", "This rule, in")
            .replace("https://ntfy.sh", "http://127.0.0.1:" + ntfy.getAddress().getPort())
            .replace("5m", "1s");
    assertThat(rule).doesNotContain("ntfy.sh");
    rig.write(".config/belfry/rules.cf", rule);
    quietAgent("-remind", "2s");
    rig.run("belfry-ring", "--command", "@claude;$(id)", "--kind", "attention");
    Await.until("the push", () -> !pushed.isEmpty());
    assertThat(pushed.get(0)).isEqualTo("POST @claude___id_ needs attention");
    assertThat(fields(entry(1), "fate")).containsExactly("played");
  }
}
