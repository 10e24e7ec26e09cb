package belfry.agent.jobs.view;

import static java.util.stream.Collectors.toSet;

import belfry.agent.act.Notifier;
import belfry.agent.bell.Bell;
import belfry.agent.jobs.Jobs;
import belfry.agent.jobs.Notice;
import belfry.common.bell.Kind;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Takes back what was shown or sent for a notice that no longer waits: its notification, and the
 * sound of a question that has not been heard yet. The event loop owns it.
 */
public final class StaleCues {
  private final Notifier notifier;
  private final Consumer<Bell> withdraw;
  private List<Bell> waiting = List.of();

  public StaleCues(Notifier notifier, Consumer<Bell> withdraw) {
    this.notifier = notifier;
    this.withdraw = withdraw;
  }

  public void follow(Jobs jobs) {
    List<Bell> now =
        jobs.all().stream()
            .flatMap(job -> Stream.concat(Stream.of(job.turn()), job.questions().stream()))
            .filter(notice -> notice.state().waits())
            .map(Notice::bell)
            .toList();
    Set<String> keys = now.stream().map(Notifier::keyOf).collect(toSet());
    for (Bell bell : waiting) {
      if (!keys.contains(Notifier.keyOf(bell))) {
        notifier.close(Notifier.keyOf(bell));
        if (bell.work().kind() == Kind.ATTENTION) {
          withdraw.accept(bell);
        }
      }
    }
    waiting = now;
  }
}
