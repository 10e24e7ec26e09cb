package belfry.bellctl.setup;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.bellctl.client.Streams;
import belfry.common.Failure;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Asks the user. A question goes to standard error, so that --json stays clean. */
public final class Questions {
  enum Answer {
    YES,
    NO,
    DETAILS,
    CHOOSE
  }

  private static final String NO_ANSWER =
      "no answer came; give --yes to agree to all, or --dry-run to look";

  private final BufferedReader answers;
  private final PrintStream prompts;

  /** An answer that was read for the whole plan, and turned out to be for its first change. */
  private Optional<Answer> early = Optional.empty();

  public Questions(Streams streams) {
    answers = new BufferedReader(new InputStreamReader(streams.in(), UTF_8));
    prompts = streams.err();
  }

  /**
   * Asks about the whole plan. A script may pipe in an answer for each change, and its first yes
   * must not overrule a later no. So if more answers are waiting, this one is for the first change.
   */
  Answer decide() {
    Answer answer =
        ask("Go ahead? [Y/n, d for details, c to choose] ", EnumSet.allOf(Answer.class))
            .orElseThrow(() -> new Failure(NO_ANSWER));
    if ((answer == Answer.YES || answer == Answer.NO) && moreAreWaiting()) {
      prompts.println();
      early = Optional.of(answer);
      return Answer.CHOOSE;
    }
    return answer;
  }

  boolean agrees(String question) {
    return yesOrNo(question).orElseThrow(() -> new Failure(NO_ANSWER)) == Answer.YES;
  }

  /** The end of the input means no. */
  boolean agreesIfAnswered(String question) {
    return yesOrNo(question).equals(Optional.of(Answer.YES));
  }

  private Optional<Answer> yesOrNo(String question) {
    Optional<Answer> given = early;
    early = Optional.empty();
    return given.or(() -> ask(question + " [Y/n] ", EnumSet.of(Answer.YES, Answer.NO)));
  }

  /** Asks until it gets one of those answers, or the input ends. An empty line means yes. */
  private Optional<Answer> ask(String prompt, Set<Answer> allowed) {
    try {
      while (true) {
        prompts.print(prompt);
        String line = answers.readLine();
        if (line == null) {
          prompts.println();
          return Optional.empty();
        }
        String word = line.isBlank() ? "Y" : line.strip().toUpperCase(Locale.ROOT);
        for (Answer answer : allowed) {
          if (word.equals(answer.name()) || word.equals(answer.name().substring(0, 1))) {
            return Optional.of(answer);
          }
        }
      }
    } catch (IOException e) {
      throw Failure.of("cannot read the answer", e);
    }
  }

  private boolean moreAreWaiting() {
    try {
      return answers.ready();
    } catch (IOException e) {
      throw Failure.of("cannot read the answer", e);
    }
  }
}
