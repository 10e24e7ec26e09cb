package belfry.bellctl.setup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonParser;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddedHooksTest {
  private static final String COMMAND = "belfry-ring --hook claude || true";
  private static final String GROUP = "{\"hooks\": [{\"command\": \"" + COMMAND + "\"}]}";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        " \r\n",
        "{}",
        "{ }",
        " {\n}\n",
        "{\"hooks\": {\n\t}}",
        "{\"hooks\": { \"Stop\": [ ], \"Ask\": [\n] }}",
        "{}\n",
        "{\"a\":1}",
        "{\"hooks\":{}}",
        "{\"hooks\":{\"Stop\":[]},\"b\":\"\\u00e9 // \\\"}\"}",
        "\u00ef\u00bb\u00bf{\r\n\t\"a\": 1.50e3\r\n}\r\n",
        "// top\n{\n  \"a\": 1 // why }\n  /* \"hooks\": { */\n}\n",
        "{ // none yet\n}",
        "{\n  \"hooks\": {\n    \"Stop\": [\n      {\"hooks\": [{\"command\": \"say\"}]} // mine\n    ]\n  }\n}"
      })
  void undoGivesBackEveryByte(String text) throws LeftAlone {
    AddedText.Result added = add(text);
    JsonText.check(added.text());
    assertThat(lacked(added.text()).groups()).isEmpty();
    assertThat(AddedHooks.removeFrom(added.text(), added.receipt())).isEqualTo(text);
  }

  @Test
  void layoutFollowsTheFiles() throws LeftAlone {
    assertThat(
            add("{\r\n\t\"hooks\": {\r\n\t\t\"Ask\": [" + GROUP + "] // mine\r\n\t}\r\n}")
                .text()
                .replace("\r\n", "|")
                .replace("\t", ">"))
        .isEqualTo(
            "{|>\"hooks\": {|>>\"Ask\": ["
                + GROUP
                + "], // mine|>>\"Stop\": [|>>>{|>>>>\"hooks\": [|>>>>>{|>>>>>>\"command\": \""
                + COMMAND
                + "\"|>>>>>}|>>>>]|>>>}|>>]|>}|}");
  }

  @Test
  void linesToAddByHandAreTheSameHooks() throws LeftAlone {
    assertThat(JsonParser.parseString("{" + String.join("\n", lacked("").lines()) + "}"))
        .isEqualTo(JsonParser.parseString(add("").text()));
  }

  /** G is our group, and E its entry. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      {"hooks":{"Ask":[G],"Stop":[G]},"b":2}       | {"b":2}
      {"hooks":{"Stop":[G,{"hooks":[1]}]}}         | {"hooks":{"Stop":[{"hooks":[1]}]}}
      {"hooks":{"Stop":[{"hooks":[E,{"a":1}]}]}}   | {"hooks":{"Stop":[{"hooks":[{"a":1}]}]}}
      {"hooks":{"Own":[G],"Stop":[G]}}             | {"hooks":{"Own":[G]}}
      {"hooks":3,"b":"belfry-ring"}                | {"hooks":3,"b":"belfry-ring"}
      """)
  void undoLeavesWhatHasBeenWrittenSince(String edited, String left) throws LeftAlone {
    String text = edited.replace("E", "{\"command\":\"" + COMMAND + "\"}").replace("G", GROUP);
    assertThat(AddedHooks.removeFrom(text, add("").receipt())).isEqualTo(left.replace("G", GROUP));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      {"a":1,}              | does not parse as JSON at line 1
      {"a":                 | does not parse
      {a:1}                 | does not parse
      {} {}                 | does not parse
      {} /* open            | does not parse
      []                    | not a JSON object
      // nothing            | not a JSON object
      {"hooks":[]}          | "hooks" is not an object
      {"hooks":{"Stop":{}}} | "Stop" is not a list
      """)
  void faultyFileIsLeftAlone(String text, String reason) {
    assertThatThrownBy(() -> add(text)).isInstanceOf(LeftAlone.class).hasMessageContaining(reason);
  }

  @Test
  void commentsAnywhereChangeNothingOfTheMeaning() throws LeftAlone {
    Random random = new Random(19);
    String[] gaps = {"", "", " ", "\n", "\n\t", "/* , ] */", " // \"}\n"};
    String plain =
        "{ \"a\" : [ 1 , { } ] , \"hooks\" : { \"Stop\" : [ { \"hooks\" : [ ] } ] , \"Ask\" : [ ] } }";
    AddedText.Result expected = add(plain);
    for (int round = 0; round < 300; round++) {
      UnaryOperator<String> scatter =
          json ->
              Pattern.compile("(?<=[{}\\[\\],:\\d\"])\\s+")
                  .matcher(json)
                  .replaceAll(gap -> gaps[random.nextInt(gaps.length)]);
      assertThat(JsonParser.parseString(add(scatter.apply(plain)).text()))
          .isEqualTo(JsonParser.parseString(expected.text()));
      String undone = AddedHooks.removeFrom(scatter.apply(expected.text()), expected.receipt());
      JsonText.check(undone);
      assertThat(JsonParser.parseString(undone)).isEqualTo(JsonParser.parseString(plain));
    }
  }

  private static AddedHooks lacked(String text) {
    return AddedHooks.lackedBy(
        text, COMMAND, Map.of("command", COMMAND), List.of("Stop", "Ask:tool"));
  }

  private static AddedText.Result add(String text) throws LeftAlone {
    return lacked(text).addTo(text, "");
  }
}
