package belfry.agent.jobs;

import belfry.agent.bell.Bell;
import belfry.common.bell.Kind;
import belfry.v1.HookReport;
import java.util.List;
import java.util.Optional;

/** What each event of a coding agent does to its session's job. report.proto names the events. */
final class SessionEvents {
  /** The user is still looking at a turn as short as this, if its place is in view. */
  private static final long SHORT_TURN_MILLIS = 10_000;

  record Result(Job job, Optional<Bell> ring) {}

  private final Job job;
  private final SessionMemory session;
  private final JobEvent.Reported report;
  private final HookReport hook;

  private SessionEvents(Job job, SessionMemory session, JobEvent.Reported report) {
    this.job = job.withSession(session);
    this.session = session;
    this.report = report;
    hook = report.bell().hook();
  }

  static Result apply(Job job, JobEvent.Reported report) {
    Bell bell = report.bell();
    SessionMemory session = job.session().orElse(SessionMemory.NEW);
    if (session.isAheadOf(bell.hook()) && !isStillNews(bell, job)) {
      return quietly(job);
    }
    Job moved = bell.place().saysLessThan(job.place()) ? job : job.at(bell.place());
    return new SessionEvents(moved, session.after(bell), report).apply();
  }

  /**
   * The session's end may overtake that of its turn, which is news unless another turn has begun.
   */
  private static boolean isStillNews(Bell overtaken, Job job) {
    return overtaken.hook().getCause() == HookReport.Cause.CAUSE_NEWS
        && overtaken.work().kind() != Kind.ATTENTION
        && job.turn().state() != State.WORKING;
  }

  private Result apply() {
    Job answered = job.answering(hook.getAsker());
    return switch (hook.getCause()) {
      case CAUSE_NEWS -> isQuestion() ? ask() : endTurn(hook.getBackground());
      case CAUSE_NEWS_AGAIN -> tellAgain();
      case CAUSE_PROMPT ->
          quietly(
              job.answeringAll().withTurn(notice(State.WORKING)).withSession(session.toldAt(0)));
      // Tools run in parallel, so one's end does not prove that the question was answered. Where a
      // key can show the answer, we wait for that.
      case CAUSE_TOOL_END -> quietly(working(job.isEndedByKeys() ? job : answered));
      case CAUSE_ANSWER -> quietly(working(answered));
      case CAUSE_QUIET_END -> quietly(stopped(answered));
      case CAUSE_SESSION_END -> quietly(job.orphaned());
      default -> quietly(working(job));
    };
  }

  private Result tellAgain() {
    if (!isQuestion()) {
      return job.turn().state() == State.WORKING ? endTurn("") : quietly(job);
    }
    HookReport mayAsk = session.mayAsk();
    if (mayAsk.getWants().isEmpty() || !hook.getWants().isEmpty()) {
      return job.questions().isEmpty() ? ask() : quietly(job);
    }
    if (job.questions().stream().anyMatch(open -> open.asker().equals(mayAsk.getAsker()))) {
      return quietly(job);
    }
    HookReport whole =
        hook.toBuilder().setWants(mayAsk.getWants()).setAsker(mayAsk.getAsker()).build();
    JobEvent.Reported question =
        new JobEvent.Reported(report.bell().reportedAs(whole), report.epochMillis(), false);
    return new SessionEvents(job, session, question).ask();
  }

  private Result ask() {
    Job asking = working(job).asking(notice(State.ATTENTION));
    return new Result(
        asking.withSession(session.toldAt(report.epochMillis())), Optional.of(report.bell()));
  }

  private Result endTurn(String background) {
    Job answered = job.answering(hook.getAsker());
    State state = State.of(report.bell().work().kind());
    SessionMemory next = background.isEmpty() ? session : session.leaving(background);
    if (state == State.DONE && hasNewWork(background)) {
      // The session will go on by itself when that work ends, unless the work is a server.
      return quietly(working(answered).withSession(next));
    }
    Job told = answered.withSession(next.toldAt(report.epochMillis()));
    if (state == State.DONE && report.isInView() && wasShortTurn()) {
      return quietly(told.withTurn(notice(State.IDLE)));
    }
    return new Result(told.withTurn(notice(state)), Optional.of(report.bell()));
  }

  private boolean hasNewWork(String background) {
    List<String> earlier = List.of(session.background().split(" ", -1));
    return !background.isEmpty() && !earlier.containsAll(List.of(background.split(" ", -1)));
  }

  private boolean wasShortTurn() {
    return job.turn().state() == State.WORKING
        && report.epochMillis() - job.turn().epochMillis() < SHORT_TURN_MILLIS;
  }

  /** A subagent's events say nothing of its parent's turn. */
  private Job working(Job before) {
    boolean begins = hook.getAsker().isEmpty() && before.turn().state() != State.WORKING;
    return begins ? before.withTurn(notice(State.WORKING)) : before;
  }

  private Job stopped(Job before) {
    boolean ends = hook.getAsker().isEmpty() && before.turn().state() == State.WORKING;
    return ends ? before.withTurn(notice(State.IDLE)) : before;
  }

  private boolean isQuestion() {
    return report.bell().work().kind() == Kind.ATTENTION;
  }

  private Notice notice(State state) {
    return new Notice(state, report.bell(), report.epochMillis());
  }

  private static Result quietly(Job job) {
    return new Result(job, Optional.empty());
  }
}
