package belfry.agent.jobs;

import static java.util.concurrent.TimeUnit.MINUTES;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.agent.bell.Sight;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * One coding agent's session, or else the last command of one place.
 *
 * <p>A job keeps its open questions apart from its turn, because a subagent's question outlives its
 * parent's events. It shows its oldest question, and its turn only when it has none.
 *
 * @param key as {@link Bell#jobKey} gives it
 * @param place where it is now, which a notice's own bell does not follow
 * @param questions at most one for each asker
 */
public record Job(
    String key, Place place, Notice turn, List<Notice> questions, Optional<SessionMemory> session) {
  private static final int MAX_QUESTIONS = 8;

  public Job {
    questions = List.copyOf(questions);
  }

  /** A job with nothing to show yet, for the first report of its key. */
  static Job startedBy(Bell bell, long epochMillis) {
    return new Job(
        bell.jobKey(),
        bell.place(),
        new Notice(State.IDLE, bell, epochMillis),
        List.of(),
        Optional.empty());
  }

  public Notice shown() {
    return questions.isEmpty() ? turn : questions.get(0);
  }

  public State state() {
    return shown().state();
  }

  /** The bell of what it shows, at its present place. */
  public Bell bell() {
    return shown().bell().at(place);
  }

  /**
   * Whether input at its tty shows that the user has dealt with it.
   *
   * <p>Behind ssh the tty is the whole login's, so its keys may be for another far program. A
   * coding agent also reads from its tty when its terminal gets or loses the focus, and we can tell
   * that from a key only if we see the focus move. In both cases its own next event must answer.
   */
  public boolean isEndedByKeys() {
    boolean isSessionsQuestion = session.isPresent() && !questions.isEmpty();
    if (place.inner().isFar()) {
      return !isSessionsQuestion && place.inner().sight() != Sight.HIDDEN;
    }
    return place.tty().isKnown() && !(isSessionsQuestion && place.changesFocusUnseen());
  }

  /** An idle session is worth keeping while it may go on, or its last reports may still come. */
  boolean isForgettable(long epochMillis) {
    return state() == State.IDLE
        && session.filter(it -> it.pid() != 0 || !it.background().isEmpty()).isEmpty()
        && epochMillis - turn.epochMillis() > MINUTES.toMillis(5);
  }

  /** A question in a far multiplexer is still asked when the terminal of its ssh has closed. */
  boolean outlastsItsLogin() {
    return place.inner().isFar()
        && state() == State.ATTENTION
        && shown().bell().hook().getInMultiplexer();
  }

  Job loggedOut() {
    return at(Place.UNKNOWN.inside(place.inner().label()).seenAs(Sight.HIDDEN).onAFarMachine());
  }

  public Job at(Place now) {
    return new Job(key, now, turn, questions, session);
  }

  Job withTurn(Notice next) {
    return new Job(key, place, next, questions, session);
  }

  Job withSession(SessionMemory next) {
    return new Job(key, place, turn, questions, Optional.of(next));
  }

  Job asking(Notice question) {
    List<Notice> open = new ArrayList<>(answering(question.asker()).questions);
    if (open.size() < MAX_QUESTIONS) {
      open.add(question);
    }
    return withQuestions(open);
  }

  Job answering(String asker) {
    return withQuestions(questions.stream().filter(open -> !open.asker().equals(asker)).toList());
  }

  Job answeringAll() {
    return withQuestions(List.of());
  }

  Job seen() {
    return withTurn(turn.seen());
  }

  /** Its coding agent has ended. How the last turn ended is still news. */
  public Job orphaned() {
    Job ended = turn.state() == State.WORKING ? withTurn(turn.idle()) : this;
    return new Job(key, place, ended.turn, List.of(), session.map(SessionMemory::withoutProcess));
  }

  /** A question that the change makes idle is closed. */
  Job withEachNotice(UnaryOperator<Notice> change) {
    List<Notice> open = questions.stream().map(change).filter(it -> it.state().waits()).toList();
    return new Job(key, place, change.apply(turn), open, session);
  }

  private Job withQuestions(List<Notice> open) {
    return new Job(key, place, turn, open, session);
  }
}
