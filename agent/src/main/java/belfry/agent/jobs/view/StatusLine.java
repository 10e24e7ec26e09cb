package belfry.agent.jobs.view;

import belfry.agent.act.BellSender;
import belfry.agent.jobs.Job;
import belfry.common.bell.BellWords;
import belfry.v1.BellEvent;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The jobs that wait, as one short line for a status bar. */
final class StatusLine {
  private static final int MAX_SHOWN = 3;
  private static final int MAX_NAME_LENGTH = 24;

  /**
   * Each status bar has its own markup, and some markup can run commands. So only a few punctuation
   * marks are let through.
   */
  private static final Pattern UNSAFE = Pattern.compile("[^\\p{L}\\p{M}\\p{N} ._+@-]");

  private StatusLine() {}

  /** Such as {@code claude needs attention in belfry, make failed in api}. */
  static String of(List<Job> waiting) {
    String shown =
        waiting.stream().limit(MAX_SHOWN).map(StatusLine::phrase).collect(Collectors.joining(", "));
    return waiting.size() > MAX_SHOWN ? shown + ", +" + (waiting.size() - MAX_SHOWN) : shown;
  }

  private static String phrase(Job job) {
    BellEvent.Builder bell = BellSender.describe(job.bell(), BellEvent.newBuilder());
    return BellWords.phrase(
        bell.setCommand(plain(bell.getCommand()))
            .setClientClass(plain(bell.getClientClass()))
            .setDir(plain(bell.getDir()))
            .setProject(plain(bell.getProject()))
            .build());
  }

  private static String plain(String name) {
    int length = Math.min(MAX_NAME_LENGTH, name.codePointCount(0, name.length()));
    return UNSAFE.matcher(name.substring(0, name.offsetByCodePoints(0, length))).replaceAll("_");
  }
}
