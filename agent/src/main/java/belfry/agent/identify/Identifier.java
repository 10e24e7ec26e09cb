package belfry.agent.identify;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Job;
import belfry.common.Clock;
import belfry.common.Threads;
import belfry.common.bell.Kind;
import belfry.v1.Origin;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Consumer;

/** Adds its command to a terminal's bell. Runs on the event thread, and leaves tmux to another. */
public final class CommandFinder {
  /** How long after its ring a bell may wait for tmux. */
  private static final int TMUX_MILLIS = 300;

  private static final int MAX_WAITING = 32;

  /** Within a flood, one look-up serves this long. */
  private static final long REUSE_NANOS = MILLISECONDS.toNanos(10);

  /** An editor may run a shell too, but its bells are its own. */
  private static final List<String> TERMINALS =
      List.of(
          "term",
          "rxvt",
          "foot",
          "kitty",
          "alacritty",
          "konsole",
          "console",
          "tilix",
          "sakura",
          "kgx",
          "ptyxis",
          "guake",
          "yakuake",
          "tilda",
          "ghostty",
          "st-256color");

  private final Clock clock;
  private final Executor eventThread;
  private final Tmux tmux = new Tmux();
  private final Executor lookUps =
      new ThreadPoolExecutor(
          0, 1, 5, SECONDS, new ArrayBlockingQueue<>(MAX_WAITING), Threads.named("tmux"));
  private int lastTerminal;
  private int lastWindow;
  private Foreground lastFound = Foreground.NONE;
  private long lastNanos;

  public CommandFinder(Clock clock, Executor eventThread) {
    this.clock = clock;
    this.eventThread = eventThread;
  }

  public static boolean needsLookUp(Bell bell) {
    return bell.program().localPid() != 0
        && bell.job().command().isEmpty()
        && bell.job().kind() == Kind.NONE
        && isTerminals(bell);
  }

  /** Calls {@code next} once, on the event thread: at once, unless tmux must be asked. */
  public void complete(Bell bell, Consumer<Bell> next) {
    // A bell that names no window may be from any of its program's.
    Foreground process =
        foregroundOf(bell.program().localPid(), bell.window() == 0 ? 0 : bell.program().window());
    if (!Tmux.isClient(process)) {
      next.accept(bell.withJob(process.asJob()));
      return;
    }
    try {
      lookUps.execute(
          () -> {
            long age = NANOSECONDS.toMillis(clock.nanos() - bell.stamp().nanos());
            Job job =
                age < TMUX_MILLIS
                    ? tmux.ringer(
                        process.pid(), clock.epochMillis() - age, (int) (TMUX_MILLIS - age))
                    : Job.NONE;
            eventThread.execute(() -> next.accept(bell.withJob(job)));
          });
    } catch (RejectedExecutionException e) {
      next.accept(bell);
    }
  }

  private Foreground foregroundOf(int terminal, int window) {
    if (terminal != lastTerminal
        || window != lastWindow
        || clock.nanos() - lastNanos > REUSE_NANOS) {
      lastFound = Foreground.ofTerminal(terminal, window);
      lastTerminal = terminal;
      lastWindow = window;
      lastNanos = clock.nanos();
    }
    return lastFound;
  }

  private static boolean isTerminals(Bell bell) {
    String className = bell.program().className().toLowerCase(Locale.ROOT);
    for (String terminal : TERMINALS) {
      if (className.contains(terminal)) {
        return true;
      }
    }
    // A terminal's hook need not give a class.
    return className.equals("st")
        || bell.name().equals("TerminalBell")
        || (className.isEmpty() && bell.origin() == Origin.ORIGIN_SOCKET);
  }
}
