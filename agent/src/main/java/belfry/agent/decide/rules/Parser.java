package belfry.agent.decide.rules;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.agent.bell.AccessXKey;
import belfry.agent.bell.Event;
import belfry.agent.bell.KeyMessage;
import belfry.common.options.Option;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Reads a file of rules. Each entry is {@code name = value} or {@code event(qualifier) action...},
 * and nothing separates one entry from the next.
 */
final class Parser {
  private static final int MESSAGE_BYTES = 6;
  private static final List<String> SLOW_KEY_WORDS =
      List.of("press", "accept", "reject", "release");
  private static final String ACTIONS =
      "an action (sound, silence, volume, say, notify, flash, urgent, shell, echo, printEvent, ignore or a string), or the next entry";

  private final List<Token> tokens;
  private final Consumer<String> warnings;
  private final List<Rule> rules = new ArrayList<>();
  private @Nullable String soundDirectory;
  private @Nullable String soundCommand;
  private boolean hasAccessX;
  private boolean hasMessages;
  private int next;
  private int ruleStart;

  Parser(String text, String fileName, Consumer<String> warnings) {
    tokens = Lexer.tokens(text, fileName);
    this.warnings = warnings;
  }

  Rules parse() {
    while (peek(0).kind() != Token.Kind.END) {
      if (peek(0).kind() == Token.Kind.WORD && peek(1).isSign("=")) {
        assignment();
      } else {
        rule();
      }
    }
    return new Rules(
        rules,
        hasAccessX,
        hasMessages,
        Objects.requireNonNullElse(soundDirectory, ""),
        Objects.requireNonNullElse(soundCommand, ""));
  }

  private void assignment() {
    Token name = take();
    take();
    String value = value("a value").text();
    switch (name.keyword()) {
      case "sounddirectory", "sounddir" ->
          soundDirectory = soundDirectory == null ? value : soundDirectory;
      case "soundcommand", "soundcmd" -> soundCommand = soundCommand == null ? value : soundCommand;
      default ->
          warnings.accept(name.unexpected("soundDirectory or soundCmd").getMessage() + "; ignored");
    }
  }

  private void rule() {
    ruleStart = next;
    Token event = take();
    if (!List.of("bell", "accessx", "slowkey", "message").contains(event.keyword())) {
      throw event.unexpected("Bell, AccessX, SlowKey, Message or an assignment");
    }
    expect("(");
    if (event.keyword().equals("bell")) {
      bellRule();
      return;
    }
    Token qualifier = peek(0).isSign(")") ? null : value("a name or \")\"");
    expect(")");
    if (event.keyword().equals("message")) {
      messageRule(qualifier);
    } else {
      accessXRule(event.keyword().equals("slowkey"), qualifier);
    }
  }

  private void messageRule(@Nullable Token qualifier) {
    hasMessages = true;
    if (qualifier == null) {
      // Of several default rules for messages, xkbevd takes the last. So each new one goes in
      // front.
      rules.add(0, finishRule((seen, situation) -> seen instanceof KeyMessage, true, List.of()));
      return;
    }
    byte[] wanted = Arrays.copyOf(qualifier.text().getBytes(UTF_8), MESSAGE_BYTES);
    BiPredicate<Event, Situation> test =
        (seen, situation) ->
            seen instanceof KeyMessage message
                && Arrays.equals(wanted, Arrays.copyOf(message.text(), MESSAGE_BYTES));
    rules.add(finishRule(test, false, List.of()));
  }

  private void accessXRule(boolean slowKeysOnly, @Nullable Token qualifier) {
    hasAccessX = true;
    IntPredicate details =
        qualifier == null
            ? detail -> !slowKeysOnly || detail < SLOW_KEY_WORDS.size()
            : detail(qualifier);
    BiPredicate<Event, Situation> test =
        (seen, situation) -> seen instanceof AccessXKey key && details.test(key.detail());
    rules.add(finishRule(test, qualifier == null, List.of()));
  }

  private IntPredicate detail(Token qualifier) {
    String word = qualifier.text().toLowerCase(Locale.ROOT);
    int wanted = Math.max(SLOW_KEY_WORDS.indexOf(word), AccessXKey.DETAILS.indexOf(word));
    if (wanted < 0) {
      warnings.accept(
          qualifier
                  .unexpected("one of " + SLOW_KEY_WORDS + " or " + AccessXKey.DETAILS)
                  .getMessage()
              + "; the rule will never match");
    }
    return detail -> detail == wanted;
  }

  private void bellRule() {
    BellTests tests = new BellTests();
    boolean isDefault = peek(0).isSign(")");
    for (boolean more = !isDefault; more; more = skip(",")) {
      Token first = value("a bell's name, a test such as class=XTerm, or \")\"");
      if (skip("=")) {
        tests.add(first, this::value);
      } else {
        tests.addName(first.text());
      }
    }
    expect(")");
    rules.add(finishRule(tests::pass, isDefault, tests.questions()));
  }

  /** Reads a rule's actions, and makes the rule. */
  private Rule finishRule(
      BiPredicate<Event, Situation> test, boolean isDefault, List<Question> questions) {
    List<Action> actions = actions();
    String line = tokens.get(ruleStart).line();
    Token last = tokens.get(next - 1);
    boolean hasOwnLine =
        (ruleStart == 0 || !tokens.get(ruleStart - 1).lastLine().equals(line))
            && last.lastLine().equals(line)
            && (peek(0).kind() == Token.Kind.END || !peek(0).line().equals(line));
    return new Rule(line, hasOwnLine, test, isDefault, actions, questions);
  }

  private List<Action> actions() {
    List<Action> actions = new ArrayList<>();
    while (!atEntry()) {
      actions.add(action(take()));
    }
    return actions.isEmpty() ? List.of(Action.Simple.IGNORE) : actions;
  }

  private boolean atEntry() {
    return peek(0).kind() == Token.Kind.END
        || (peek(0).kind() == Token.Kind.WORD && (peek(1).isSign("=") || peek(1).isSign("(")));
  }

  private Action action(Token token) {
    if (token.kind() == Token.Kind.STRING) {
      return token.text().startsWith("!")
          ? new Action.Shell(new Template(token.text().substring(1)))
          : new Action.Sound(new Template(token.text()));
    }
    return switch (token.keyword()) {
      case "none", "ignore" -> withoutArgument(Action.Simple.IGNORE);
      case "printevent" -> withoutArgument(Action.Simple.PRINT_EVENT);
      case "echo" -> new Action.Echo(argument().orElse(new Template("")));
      case "shell" -> argument().<Action>map(Action.Shell::new).orElse(Action.Simple.IGNORE);
      case "sound" -> argument().<Action>map(Action.Sound::new).orElse(Action.Simple.USUAL_SOUND);
      case "say" -> new Action.Say(argument().orElse(new Template("")));
      case "notify" -> new Action.Notify(argument().orElse(new Template("")));
      case "silence" -> Action.Simple.SILENCE;
      case "urgent" -> Action.Simple.URGENT;
      case "flash" -> flash();
      case "volume" ->
          new Action.Volume(
              take()
                  .parse("a volume from -100 to 100", text -> Option.parseNumber(text, -100, 100)));
      default -> throw token.unexpected(ACTIONS);
    };
  }

  /**
   * xkbevd allows a string after any action, so we skip one even where the action has no use for
   * it.
   */
  private Action withoutArgument(Action action) {
    var unused = argument();
    return action;
  }

  /** Reads the optional word after {@code flash}. */
  private Action flash() {
    String target = atEntry() ? "" : peek(0).keyword();
    if (target.equals("screen") || target.equals("window")) {
      take();
    }
    return target.equals("screen") ? Action.Simple.FLASH_SCREEN : Action.Simple.FLASH_WINDOW;
  }

  private Optional<Template> argument() {
    return peek(0).kind() == Token.Kind.STRING
        ? Optional.of(new Template(take().text()))
        : Optional.empty();
  }

  private Token value(String expected) {
    if (peek(0).kind() != Token.Kind.WORD && peek(0).kind() != Token.Kind.STRING) {
      throw peek(0).unexpected(expected);
    }
    return take();
  }

  private void expect(String sign) {
    if (!skip(sign)) {
      throw peek(0).unexpected("\"" + sign + "\"");
    }
  }

  private boolean skip(String sign) {
    boolean found = peek(0).isSign(sign);
    if (found) {
      take();
    }
    return found;
  }

  private Token peek(int ahead) {
    return tokens.get(Math.min(next + ahead, tokens.size() - 1));
  }

  private Token take() {
    Token token = peek(0);
    next++;
    return token;
  }
}
