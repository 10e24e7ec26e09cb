package belfry.agent.identify;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.agent.bell.Program;
import belfry.agent.bell.Sender;
import belfry.agent.bell.Sight;
import belfry.agent.bell.View;
import belfry.agent.desktop.Desktop;
import belfry.common.Clock;
import belfry.common.Scheduler;
import belfry.common.Threads;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns what a source saw into who rang and where. It runs on the event thread, and leaves whatever
 * may block to others. A bell that cannot be identified in time goes on without.
 */
public final class Identifier {
  /** A few, so that a hung tmux holds up no other bell. */
  private static final int THREADS = 3;

  private static final int MAX_WAITING = 256;
  private static final int MAX_NAMES = 256;

  private record TerminalLookUp(int pid, int window, LookUp<Ringer> ringer) {}

  private final Searches searches;
  private final Supplier<Desktop> desktop;
  private final LookUp.Threading threading;
  private final Repeats repeats = new Repeats();
  private final CodingAgentRepeats codingAgentRepeats;

  /** Of X's clients, by pid, the oldest first. */
  private final Map<Integer, LookUp<String>> names = new LinkedHashMap<>();

  private @Nullable TerminalLookUp lastTerminal;

  public Identifier(
      Searches searches,
      Supplier<Desktop> desktop,
      Executor searchThreads,
      Executor eventThread,
      Scheduler timers,
      Clock clock) {
    this.searches = searches;
    this.desktop = desktop;
    codingAgentRepeats = new CodingAgentRepeats(timers);
    threading = new LookUp.Threading(searchThreads, eventThread, timers, clock);
  }

  /** Threads for look-ups. Each begins when it is first needed. */
  public static Executor searchThreads(String name) {
    return new ThreadPoolExecutor(
        THREADS, THREADS, 0, SECONDS, new ArrayBlockingQueue<>(MAX_WAITING), Threads.named(name));
  }

  /** Learns a new X client's name now, since one that rings and exits cannot be asked after. */
  public void expect(int pid) {
    LookUp<String> earlier = names.remove(pid);
    names.put(
        pid,
        earlier != null && earlier.isFresh()
            ? earlier
            : new LookUp<>(() -> searches.names.program(pid), threading));
    if (names.size() > MAX_NAMES) {
      names.remove(names.keySet().iterator().next());
    }
  }

  /** Calls {@code next} once, now or later; with nothing if the bell has been reported already. */
  public void identify(Bell bell, Sender sender, Consumer<Optional<Bell>> next) {
    search(
        bell,
        sender,
        found ->
            found.ifPresentOrElse(
                identified -> codingAgentRepeats.dropRepeat(identified, sender.role(), next),
                () -> next.accept(found)));
  }

  private void search(Bell bell, Sender sender, Consumer<Optional<Bell>> next) {
    Program program = bell.program();
    long rung =
        threading.clock().epochMillis()
            - NANOSECONDS.toMillis(threading.clock().nanos() - bell.stamp().nanos());
    if (sender.peer() != 0) {
      new LookUp<>(() -> searches.senders.find(bell, sender, rung), threading)
          .then(found -> next.accept(complete(bell, sender, found)));
    } else if (program.localPid() == 0) {
      next.accept(Optional.of(inItsWindow(bell, Sight.ACTIVE)));
    } else if (program.window() == 0) {
      nameOf(program.localPid())
          .then(name -> next.accept(Optional.of(named(bell, name.orElse("")))));
    } else if (Terminals.isTerminalName(program.className())
        || bell.name().equals("TerminalBell")) {
      // A bell that names no window may be from any of its program's.
      inTerminal(program.localPid(), bell.window() == 0 ? 0 : program.window(), rung)
          .then(found -> next.accept(complete(bell, sender, found)));
    } else {
      next.accept(Optional.of(inItsWindow(bell, Sight.ACTIVE)));
    }
  }

  private LookUp<String> nameOf(int pid) {
    LookUp<String> known = names.get(pid);
    if (known == null || known.hasFailed()) {
      expect(pid);
    }
    return requireNonNull(names.get(pid));
  }

  private LookUp<Ringer> inTerminal(int pid, int window, long rungEpochMillis) {
    TerminalLookUp last = lastTerminal;
    if (last == null || last.pid() != pid || last.window() != window || !last.ringer().isFresh()) {
      Supplier<Ringer> search = () -> searches.terminals.ofTerminal(pid, window, rungEpochMillis);
      last = new TerminalLookUp(pid, window, new LookUp<>(search, threading));
      lastTerminal = last;
    }
    return last.ringer();
  }

  private Optional<Bell> complete(Bell bell, Sender sender, Optional<Ringer> found) {
    if (found.isEmpty()) {
      return Optional.of(inItsWindow(bell, Sight.HIDDEN));
    }
    Ringer ringer = found.get();
    if (repeats.isRepeat(bell, sender, ringer)) {
      return Optional.empty();
    }
    Links links = ringer.links();
    TerminalWindows windows =
        TerminalWindows.of(links, bell.program(), bell.window() != 0, desktop.get());
    Program program =
        sender.peer() != 0
            ? sentFrom(windows.program(), bell.program(), ringer.pid())
            : bell.window() == 0 && windows.program().window() != 0
                ? windows.program()
                : bell.program();
    return Optional.of(bell.identified(program, ringer.job(), links.toPlace(windows.views())));
  }

  /** What the sender says, and for the rest what its terminal's window does. */
  private static Program sentFrom(Program terminal, Program sent, int pid) {
    Program classed = sent.className().isEmpty() ? terminal : sent;
    return new Program(
        classed.className(),
        classed.instance(),
        sent.host(),
        sent.title().isEmpty() ? terminal.title() : sent.title(),
        pid,
        0,
        terminal.window());
  }

  private static Bell named(Bell bell, String name) {
    Program process = bell.program();
    return bell.identified(
        Program.windowless(name, process.pid(), process.localPid()), bell.job(), Place.UNKNOWN);
  }

  private static Bell inItsWindow(Bell bell, Sight sight) {
    int window = bell.program().window();
    List<View> views =
        window == 0 ? List.of() : List.of(new View(window, bell.window() != 0, sight));
    return bell.identified(bell.program(), bell.job(), new Place("", Optional.empty(), views));
  }
}
