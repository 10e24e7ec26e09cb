package belfry.bellctl.setup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import belfry.bellctl.setup.ChangedKey.How;
import belfry.common.Programs;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Runs the real gsettings, on a schema of its own. */
class ChangedKeyTest {
  private static final GnomeKey WORD = new GnomeKey("test", "word");
  private static final GnomeKey LIST = new GnomeKey("test", "list");

  @RegisterExtension final SetupHome home = new SetupHome();

  @BeforeEach
  void installSchema() {
    home.write(
        "schemas/test.gschema.xml",
        """
        <schemalist><schema id="test" path="/test/">
          <key name="word" type="s"><default>'standard'</default></key>
          <key name="list" type="as"><default>[]</default></key>
        </schema></schemalist>
        """);
    String schemas = home.resolve("schemas").toString();
    var unused = Programs.output("glib-compile-schemas", schemas);
    home.set("GSETTINGS_SCHEMA_DIR", schemas);
  }

  @Test
  void undoBringsBackTheEarlierValue() throws LeftAlone {
    WORD.set("'theirs'");
    make(new ChangedKey(WORD, How.SET, "'ours'"));
    assertThat(WORD.get()).isEqualTo("'ours'");
    home.setup("--undo");
    assertThat(WORD.get()).isEqualTo("'theirs'");
  }

  @Test
  void undoBringsBackTheLastOfSeveralEarlierValues() throws LeftAlone {
    for (String theirs : new String[] {"'a'", "'b'", "'a'"}) {
      WORD.set(theirs);
      make(new ChangedKey(WORD, How.SET, "'ours'"));
    }
    home.setup("--undo");
    assertThat(WORD.get()).isEqualTo("'a'");
  }

  @Test
  void undoKeepsALaterChoice() throws LeftAlone {
    make(new ChangedKey(WORD, How.SET, "'ours'"));
    WORD.set("'later'");
    assertThat(home.setup("--undo")).contains("nothing");
    assertThat(WORD.get()).isEqualTo("'later'");
  }

  @Test
  void keyThatWasUnsetIsUnsetAgain() throws LeftAlone, IOException {
    make(new ChangedKey(WORD, How.SET, "'ours'"));
    make(new ChangedKey(LIST, How.ADD_ITEM, "'ours'"));
    home.setup("--undo");
    assertThat(home.read(".config/glib-2.0/settings/keyfile")).doesNotContain("=");
  }

  @Test
  void listKeepsItsOtherItems() throws LeftAlone {
    LIST.set("[\"it's\", 'a, b']");
    make(new ChangedKey(LIST, How.ADD_ITEM, "'ours'"));
    assertThat(LIST.get()).isEqualTo("[\"it's\", 'a, b', 'ours']");
    LIST.set("[\"it's\", 'ours', 'later']");
    home.setup("--undo");
    assertThat(LIST.get()).isEqualTo("[\"it's\", 'later']");
  }

  @Test
  void removedItemIsPutBack() throws LeftAlone {
    LIST.set("['ours']");
    make(new ChangedKey(LIST, How.REMOVE_ITEM, "'ours'"));
    assertThat(LIST.items()).isEmpty();
    home.setup("--undo");
    assertThat(LIST.items()).containsExactly("'ours'");
  }

  @Test
  void keyThatIsAsWantedNeedsNothing() {
    assertThat(needs(new ChangedKey(WORD, How.SET, "'standard'"))).isEmpty();
    assertThat(needs(new ChangedKey(LIST, How.REMOVE_ITEM, "'ours'"))).isEmpty();
  }

  @Test
  void valueThatIsNotStoredLeavesNoReceipt() {
    home.set("GSETTINGS_BACKEND", "memory");
    assertThatThrownBy(() -> make(new ChangedKey(WORD, How.SET, "'ours'")))
        .hasMessageContaining("cannot change test word");
    assertThat(new Receipts().newestFirst()).isEmpty();
  }

  private static void make(ChangedKey change) throws LeftAlone {
    change.prepare(needs(change).get(0)).make("gnome", new Receipts());
  }

  private static List<Need> needs(ChangedKey change) {
    return change.to("test").needs(SetupHome.WAYLAND);
  }
}
