package belfry.e2e;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Makes lines such as people type, from a seed. Each line runs at least one of {@link #TOOLS},
 * whose first argument is the status that it ends with.
 */
final class OrdinaryLines {
  static final List<String> TOOLS = List.of("make", "cargo", "pytest");

  /** A real program that the lines only ever mention. */
  static final String ARGUMENT = "deploy";

  /** Any one of the promised bells is right. With none promised, any true bell is. */
  record Line(String text, List<String> promised) {}

  private record Command(String text, String tool, int status) {
    String bell() {
      return tool + (status == 0 ? " done " : " failed ") + status;
    }
  }

  // In a form, @ is a command, and # is one with nothing before the tool's name.
  private static final Pattern SLOT = Pattern.compile("[@#]");

  /** The first command of these always has its name and its own status. */
  private static final List<String> NAMED_FORMS =
      List.of(
          "#",
          "# -j\"$(nproc)\"",
          "my-#",
          "sudo #",
          "cd ~/src && @",
          "clear; @",
          "export A=1; @",
          "echo y | @",
          "@ | tee log",
          "cd ~ && @ 2>&1 | tee log",
          "@ | @");

  private static final List<String> OTHER_FORMS =
      List.of(
          "@ && @",
          "@ || @",
          "@; @",
          "@ && @ || @",
          "@; echo end",
          "@ || echo oops",
          "@ && echo ok",
          "@ | tee log || @",
          "@ | tee log && @",
          "@ && @ | tee log",
          "@ & @; wait",
          "! @ || @",
          "echo \"$(#)\"",
          "export A=\"$(#)\"; @");

  private static final List<String> BOURNE_FORMS =
      List.of(
          "(cd ~/src; @)",
          "(@; @) | tee log",
          "{ @; @; }",
          "out=$(@; @)",
          "if @; then @; fi",
          "for each in 1 deploy; do @; done");

  private static final List<String> FISH_FORMS =
      List.of(
          "@; and @",
          "@; or @",
          "begin; @; @; end",
          "set out (@; @)",
          "if @; @; end",
          "for each in 1 deploy; @; end");

  private static final List<String> BEFORE_THE_TOOL =
      List.of(
          "",
          "",
          "",
          "my-",
          "~/bin/",
          "A=deploy ",
          "env A=deploy ",
          "nice -n 5 ",
          "timeout 60 ",
          "sudo -u deploy ");

  private static final List<String> ARGUMENTS =
      List.of(
          "",
          " deploy",
          " -C deploy",
          " 'a; deploy'",
          " \"it's && deploy\"",
          " a\\;deploy",
          " \"$HOME\" deploy",
          " deploy 2>/dev/null");

  private final String shell;
  private final Random random;

  OrdinaryLines(String shell, long seed) {
    this.shell = shell;
    random = new Random(seed);
  }

  /** The aliases that the lines use, for the start-up file of any of the shells. */
  static String aliases() {
    return String.join(
        "", TOOLS.stream().map(tool -> "alias my-" + tool + "=" + tool + "\n").toList());
  }

  /** Every form with its first command passing and failing, in a random order. */
  List<Line> all() {
    List<Line> fresh = new ArrayList<>();
    List<String> ownForms = shell.equals("fish") ? FISH_FORMS : BOURNE_FORMS;
    for (String form :
        Stream.of(NAMED_FORMS, OTHER_FORMS, ownForms).flatMap(List::stream).toList()) {
      fresh.add(fill(form, 0));
      fresh.add(fill(form, 2));
    }
    Collections.shuffle(fresh, random);
    return fresh.stream().flatMap(this::asTyped).toList();
  }

  /** A line is sometimes typed again: as it was, or behind a space with more at its end. */
  private Stream<Line> asTyped(Line line) {
    return switch (random.nextInt(shell.equals("bash") ? 10 : 30)) {
      case 0, 1 -> Stream.of(line, line);
      case 2 -> Stream.of(line, hidden(fill(pick(NAMED_FORMS), anyStatus()).text()));
      case 3 -> Stream.of(line, hidden(line.text() + "; " + command("@", anyStatus()).text()));
      default -> Stream.of(line);
    };
  }

  private static Line hidden(String text) {
    return new Line(" " + text, List.of());
  }

  private Line fill(String form, int firstStatus) {
    List<Command> commands = new ArrayList<>();
    String text =
        SLOT.matcher(form)
            .replaceAll(
                slot -> {
                  Command next =
                      command(slot.group(), commands.isEmpty() ? firstStatus : anyStatus());
                  commands.add(next);
                  return Matcher.quoteReplacement(next.text());
                });
    return new Line(text, NAMED_FORMS.contains(form) ? bellsOfPipe(commands) : List.of());
  }

  /** When a pipe's head passed, a later command that failed may be named in its place. */
  private static List<String> bellsOfPipe(List<Command> pipe) {
    Command head = pipe.get(0);
    return pipe.stream()
        .filter(command -> command.equals(head) || (head.status() == 0 && command.status() != 0))
        .map(Command::bell)
        .toList();
  }

  private Command command(String slot, int status) {
    String before = slot.equals("@") ? pick(BEFORE_THE_TOOL) : "";
    String tool = pick(TOOLS);
    return new Command(before + tool + " " + status + pick(ARGUMENTS), tool, status);
  }

  private int anyStatus() {
    return pick(List.of(0, 0, 1, 3));
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
