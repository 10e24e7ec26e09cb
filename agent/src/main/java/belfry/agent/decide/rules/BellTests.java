package belfry.agent.decide.rules;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Event;
import belfry.agent.desktop.Feature;
import belfry.common.Text;
import belfry.common.bell.Kind;
import belfry.common.options.Durations;
import belfry.common.options.Option;
import belfry.common.paths.UserPaths;
import belfry.common.posix.Posix;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;

/** The tests between a Bell rule's parentheses, all of which must pass. */
final class BellTests {
  private static final Map<String, Function<Bell, String>> FIELDS =
      Map.of(
          "name",
          Bell::name,
          "class",
          bell -> bell.program().className(),
          "instance",
          bell -> bell.program().instance(),
          "title",
          bell -> bell.program().title(),
          "host",
          bell -> bell.program().host().isEmpty() ? Posix.hostName() : bell.program().host(),
          "command",
          bell -> bell.work().command());

  private final List<Predicate<Bell>> ofBell = new ArrayList<>();
  private final List<Predicate<Situation>> ofSituation = new ArrayList<>();

  private final List<Question> questions = new ArrayList<>();

  List<Question> questions() {
    return List.copyOf(questions);
  }

  void addName(String name) {
    ofBell.add(bell -> bell.name().equals(name));
  }

  /**
   * Adds the test {@code key=value}. {@code values} reads the next token, and is told what was
   * expected there so that it can report a fault.
   */
  void add(Token key, Function<String, Token> values) {
    switch (key.keyword()) {
      case "focus" -> {
        questions.add(new Question("focus=", Feature.FOCUS, 0));
        addSwitch(values, Situation::isInView);
      }
      case "typing" -> {
        questions.add(new Question("typing=", Feature.TYPING, 0));
        addSwitch(values, Situation::isTyping);
      }
      case "muted" -> addSwitch(values, Situation::isMuted);
      case "away" -> {
        String duration = "a time with its unit, such as 5m";
        long millis = 1000 * values.apply(duration).parse(duration, Durations::seconds);
        questions.add(new Question("away=", Feature.IDLE_TIME, millis));
        ofSituation.add(situation -> situation.idleMillis() >= millis);
      }
      case "dir" -> {
        String written = values.apply("a pattern").text().replaceFirst("(?<=.)/$", "");
        String pattern =
            written.equals("~") || written.startsWith("~/")
                ? UserPaths.home() + written.substring(1)
                : written;
        ofBell.add(
            bell ->
                Glob.matches(pattern, bell.work().dir())
                    || Glob.matches(pattern, Text.lastPart(bell.work().dir())));
      }
      case "kind" -> {
        String kinds = "done, failed or attention";
        Token value = values.apply(kinds);
        if (!value.text().contains("*") && !value.text().contains("?")) {
          var unused = value.parse(kinds, Kind::parse);
        }
        ofBell.add(bell -> Glob.matches(value.text(), bell.work().kind().word()));
      }
      default -> {
        Function<Bell, String> field = FIELDS.get(key.keyword());
        if (field == null) {
          throw key.unexpected(
              "class, instance, name, title, host, command, dir, kind, focus, typing, away or muted");
        }
        String pattern = values.apply("a pattern").text();
        ofBell.add(bell -> Glob.matches(pattern, field.apply(bell)));
      }
    }
  }

  boolean pass(Event event, Situation situation) {
    return event instanceof Bell bell && all(ofBell, bell) && all(ofSituation, situation);
  }

  private void addSwitch(Function<String, Token> values, Predicate<Situation> question) {
    boolean wanted = values.apply("yes or no").parse("yes or no", Option::parseSwitch);
    ofSituation.add(situation -> question.test(situation) == wanted);
  }

  private static <T> boolean all(List<Predicate<T>> tests, T subject) {
    for (Predicate<T> test : tests) {
      if (!test.test(subject)) {
        return false;
      }
    }
    return true;
  }
}
