package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;

/** Steps that the tests of each compositor share. */
abstract class OnWayland extends EndToEnd {
  /** The guide's own lines for each terminal. */
  void hookTerminals() {
    rig.write(
        ".config/foot/foot.ini",
        Guide.after("terminals.md", "**foot**") + Guide.after("terminals.md", "For `footclient`"));
    rig.write(".config/kitty/kitty.conf", Guide.after("terminals.md", "**kitty**"));
    rig.write(".config/alacritty/alacritty.yml", Guide.after("terminals.md", "**Alacritty**"));
    rig.write(".bashrc", "PROMPT_COMMAND='touch ~/prompt'");
  }

  void awaitPrompt() {
    Await.until("the prompt", () -> rig.home.resolve("prompt").toFile().delete());
  }

  /** Rings until the rule for a user who is away has decided. */
  void awaitAway() {
    Await.until("the user to be away", () -> ringAndSeeWhoDecided().endsWith("rules.cf:1"));
  }

  String ringAndSeeWhoDecided() {
    rig.run("bellctl", "ring");
    var history = history();
    assertThat(history).isNotEmpty();
    return history.get(history.size() - 1).get("decided_by").getAsString();
  }
}
