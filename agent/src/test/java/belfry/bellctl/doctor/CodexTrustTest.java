package belfry.bellctl.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.PrivateHome;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CodexTrustTest {
  private static final String HOOKS =
      """
      {"hooks": {"Stop": [{"hooks": [{"type": "command", "timeout": 3,
        "command": "belfry-ring --hook codex 2>/dev/null || true"}]}]}}""";

  /** Codex 0.177.3 gave this for that hook. */
  private static final String HASH =
      "sha256:22a52c431c2f9fe8e77f29cf045e9fdad28dbe40ea88b1e2b34b2dda6a883cd3";

  @RegisterExtension final PrivateHome home = new PrivateHome();

  @BeforeEach
  void writeHooks() {
    home.set("CODEX_HOME", null);
    home.write(".codex/hooks.json", HOOKS);
  }

  @ParameterizedTest
  @CsvSource({
    "stop:0:0, HASH, '', ok    Codex trusts",
    "stop:1:0, HASH, '', FAIL  Codex does not run 1 of",
    "stop:0:0, sha256:00, '', FAIL  Codex does not run 1 of",
    "stop:0:0, HASH, enabled = false, FAIL  Codex does not run 1 of",
    "stop:0:0, HASH, [features];hooks = false, FAIL  Codex's hooks are turned off",
    "stop:0:0, HASH, [[, NOTE  Codex's hooks could not be checked"
  })
  void hookRunsOnlyAsItWasTrusted(String place, String hash, String more, String verdict) {
    trust(place, hash.replace("HASH", HASH), more.replace(';', '\n'));

    assertThat(examine().get(0)).startsWith(verdict);
  }

  @Test
  void hookThatCodexHasNeverSeenIsAFault() {
    assertThat(examine().get(0)).startsWith("FAIL");
  }

  @Test
  void hookInTheUsersOwnFormIsNotVouchedFor() {
    home.write(".codex/hooks.json", HOOKS.replace("\"timeout\": 3,", ""));
    trust("stop:0:0", "sha256:00", "");

    assertThat(examine().get(0)).startsWith("NOTE");
  }

  @Test
  void othersHooksAreNotMentioned() {
    home.write(".codex/hooks.json", HOOKS.replace("belfry-ring", "other"));
    home.write(".codex/config.toml", "notify = ['belfry-ring', '--hook', 'codex']");

    assertThat(examine()).isEmpty();
  }

  private void trust(String place, String hash, String more) {
    home.write(
        ".codex/config.toml",
        "[hooks.state.'%s/.codex/hooks.json:%s']\ntrusted_hash = '%s'\n%s\n"
            .formatted(home.path(), place, hash, more));
  }

  private static List<String> examine() {
    Transcript said = new Transcript();
    CodexTrust.ofUser().examine(said.diagnosis);
    return said.lines();
  }
}
