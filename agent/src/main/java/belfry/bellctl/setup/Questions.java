package belfry.bellctl.setup;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.bellctl.client.Streams;
import belfry.common.Failure;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.util.Locale;

/** Asks the user yes or no. The question goes to standard error, so that --json stays clean. */
public final class Questions {
  private final BufferedReader answers;
  private final PrintStream prompts;

  public Questions(Streams streams) {
    answers = new BufferedReader(new InputStreamReader(streams.in(), UTF_8));
    prompts = streams.err();
  }

  /** Asks until it gets an answer that it understands. An empty line means yes. */
  public boolean agrees(String question) {
    while (true) {
      prompts.print(question + " [Y/n] ");
      String answer = readAnswer().strip().toLowerCase(Locale.ROOT);
      if (answer.matches("|y|yes")) {
        return true;
      }
      if (answer.matches("n|no")) {
        return false;
      }
    }
  }

  private String readAnswer() {
    try {
      String answer = answers.readLine();
      if (answer == null) {
        prompts.println();
        throw new Failure("no answer came; give --yes to agree to all, or --dry-run to look");
      }
      return answer;
    } catch (IOException e) {
      throw Failure.of("cannot read the answer", e);
    }
  }
}
