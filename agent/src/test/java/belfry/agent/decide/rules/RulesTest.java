package belfry.agent.decide.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import belfry.agent.FakeSituation;
import belfry.agent.bell.AccessXKey;
import belfry.agent.bell.Bell;
import belfry.agent.bell.KeyMessage;
import belfry.agent.bell.Program;
import belfry.agent.bell.Stamp;
import belfry.agent.bell.Tone;
import belfry.v1.Origin;
import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RulesTest {

  static Bell bell(String name, String className, String title) {
    return new Bell(
        Stamp.at(0),
        Origin.ORIGIN_CORE,
        name,
        Tone.plain(50),
        0,
        new Program(className, "", "host", title, 1, 0, 2));
  }

  @ParameterizedTest
  @CsvSource({
    "Ding,App,x,named",
    "ding,App,x,first default",
    "Ding,xterm,Make all,build",
    "Dong,XTerm,vi,first default"
  })
  void firstMatchBeatsEvenAnEarlierDefault(
      String name, String className, String title, String echoed) {
    Rules rules =
        parse(
            "Bell() echo \"first default\" Bell(class=XTerm, title=\"m?ke*\") echo \"build\" Bell(Ding) echo \"named\" Bell() echo \"second\"");
    assertThat(
            rules
                .match(bell(name, className, title), new FakeSituation(""))
                .orElseThrow()
                .actions())
        .containsExactly(new Action.Echo(new Template(echoed)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      Gong() none            | f:1:1: expected Bell, AccessX, SlowKey, Message or an assignment, found "Gong"
      Bell(a none            | f:1:8: expected ")", found "none"
      Bell() play "x"        | f:1:8: expected an action
      Bell() echo "x         | f:1:13: expected a closing "
      Bell() volume 101      | f:1:15: expected a volume from -100 to 100, found "101"
      Bell(focus=maybe)      | f:1:12: expected yes or no
      soundDir =             | f:1:11: expected a value, found the end of the file
      """)
  void faultSaysWhatWasExpectedWhere(String text, String message) {
    assertThatThrownBy(() -> parse(text)).hasMessageStartingWith(message);
  }

  @Test
  void ruleThatIsCutShortIsBlamedOnItsOwnLine() {
    assertThatThrownBy(() -> parse("Bell(kind=\n\n# The end.\n")).hasMessageStartingWith("f:1:11:");
  }

  @ParameterizedTest
  @CsvSource({"ding,/sounds/ding/a", "..,/sounds/_./a", "../../etc,/sounds/_._.._etc/a"})
  void nameCannotLeadOutOfTheSoundDirectory(String name, String path) {
    assertThat(
            parse("soundDir=\"/sounds\"")
                .fileFor(new Action.Sound(new Template("$n/a")), Map.of("n", name)))
        .isEqualTo(path);
  }

  @Test
  void anyStringSurvivesBeingEscaped() {
    Random random = new Random(1);
    for (int round = 0; round < 500; round++) {
      String text =
          random.ints(12, 1, 256).mapToObj(Character::toString).collect(Collectors.joining());
      String escaped =
          text.chars()
              .mapToObj(
                  c ->
                      c == '"' || c == '\\' || random.nextBoolean()
                          ? String.format("\\0%03o", c)
                          : Character.toString(c))
              .collect(Collectors.joining());
      assertThat(parse("Bell() echo \"" + escaped + "\"").rules().get(0).actions())
          .containsExactly(new Action.Echo(new Template(text)));
    }
  }

  @Test
  void anySoupOfTokensParsesOrIsRefusedWithAPlace() {
    List<String> tokens =
        List.of(
            "Bell",
            "Bell(",
            "Message()",
            "AccessX(",
            ")",
            ")",
            "=",
            ",",
            "class",
            "focus",
            "flash",
            "screen",
            "volume",
            "shell",
            "\"!$n\"",
            "\"",
            "//",
            "\n",
            "5");
    Random random = new Random(1);
    for (int round = 0; round < 5000; round++) {
      RulesFuzzer.fuzzerTestOneInput(
          random
              .ints(round % 9, 0, tokens.size())
              .mapToObj(tokens::get)
              .collect(Collectors.joining(" ", "Bell() ", ""))
              .getBytes(UTF_8));
    }
  }

  @Test
  void globAgreesWithARegex() {
    Random random = new Random(1);
    for (int round = 0; round < 5000; round++) {
      String pattern =
          random
              .ints(round % 6, 0, 4)
              .mapToObj(i -> "ab*?".substring(i, i + 1))
              .collect(Collectors.joining());
      String text =
          random
              .ints(round % 7, 0, 3)
              .mapToObj(i -> "aB*".substring(i, i + 1))
              .collect(Collectors.joining());
      assertThat(Glob.matches(pattern, text))
          .as("%s on %s", pattern, text)
          .isEqualTo(text.matches("(?i)" + pattern.replace("?", ".").replace("*", ".*")));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "flash,FLASH_WINDOW",
    "flash window,FLASH_WINDOW",
    "flash Screen,FLASH_SCREEN",
    "flash screen=1,FLASH_WINDOW"
  })
  void flashTakesAnOptionalTarget(String written, Action.Simple action) {
    assertThat(parse("Bell() " + written).rules().get(0).actions()).containsExactly(action);
  }

  @ParameterizedTest
  @CsvSource({
    "SlowKey(),3,true",
    "SlowKey(),4,false",
    "AccessX(),4,true",
    "SlowKey(accept),1,true",
    "AccessX(BKReject),5,true",
    "AccessX(BKReject),4,false"
  })
  void accessXRuleMatchesByDetail(String rule, int detail, boolean matches) {
    AccessXKey key = new AccessXKey(Stamp.at(0), 38, detail, 0, 0);
    assertThat(parse(rule).match(key, new FakeSituation("")).isPresent()).isEqualTo(matches);
  }

  @ParameterizedTest
  @CsvSource({"hello!,f:2", "other,f:3"})
  void messageMatchesBySixBytesOrGetsTheLastDefault(String text, String place) {
    Rules rules = parse("Message()\nMessage(\"hello! there\")\nMessage()");
    KeyMessage message =
        new KeyMessage(Stamp.at(0), 38, true, false, ByteString.copyFromUtf8(text));
    assertThat(rules.match(message, new FakeSituation("")).map(Rule::place)).hasValue(place);
  }

  private static Rules parse(String text) {
    return Rules.parse(text, "f", warning -> {});
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/s/a b.wav &",
        "/s/a b.wav&",
        "'/s/a b.wav' >/dev/null 2>&1 &",
        "/s/a\\ b.wav 2> /dev/null",
        " /s/a b.wav &> /dev/null & "
      })
  void soundWrittenForAShellIsFound(String written) {
    assertThat(Rules.NONE.fileFor(new Action.Sound(new Template(written)), Map.of()))
        .isEqualTo("/s/a b.wav");
  }
}
