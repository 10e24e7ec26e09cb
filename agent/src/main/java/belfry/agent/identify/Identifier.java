package belfry.agent.identify;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.agent.bell.Program;
import belfry.agent.bell.Sender;
import belfry.agent.bell.Sight;
import belfry.agent.bell.View;
import belfry.agent.desktop.Desktop;
import belfry.agent.identify.name.Foreground;
import belfry.agent.identify.name.ProcessNames;
import belfry.agent.identify.name.ProjectFinder;
import belfry.agent.identify.name.TerminalNames;
import belfry.agent.identify.place.Links;
import belfry.agent.identify.place.PlaceFinder;
import belfry.agent.identify.place.TerminalWindows;
import belfry.agent.identify.process.ProcessTable;
import belfry.common.Clock;
import belfry.common.Owner;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns what a source saw into who rang and where. It runs on the event thread, and leaves whatever
 * may block to others. A bell that cannot be identified in time goes on without.
 */
public final class Identifier {
  private static final int MAX_NAMES = 256;

  private record TerminalLookUp(int pid, int window, LookUp<Ringer> ringer) {}

  private final ProcessNames processNames;
  private final TerminalSearch terminals;
  private final SenderSearch senders;
  private final Supplier<Desktop> desktop;
  private final Executor pool;
  private final Owner loop;
  private final Clock clock;
  private final Repeats repeats = new Repeats();
  private final CodingAgentRepeats codingAgentRepeats;

  /** Of X's clients, by pid, the oldest first. */
  private final Map<Integer, LookUp<String>> names = new LinkedHashMap<>();

  private @Nullable TerminalLookUp lastTerminal;

  /** {@code pool} runs the searches, and comes from {@link LookUp#newPool}. */
  public Identifier(
      ProcessTable processes,
      PlaceFinder places,
      Supplier<Desktop> desktop,
      Executor pool,
      Owner loop,
      Clock clock) {
    this.desktop = desktop;
    this.pool = pool;
    this.loop = loop;
    this.clock = clock;
    Foreground foreground = new Foreground(processes, pid -> places.multiplexerOf(pid).isPresent());
    ProjectFinder projects = new ProjectFinder(processes);
    processNames = new ProcessNames(processes);
    terminals = new TerminalSearch(processes, places.terminals(), places, foreground, projects);
    senders =
        new SenderSearch(processes, places.terminals(), places, foreground, projects, terminals);
    codingAgentRepeats = new CodingAgentRepeats(loop);
  }

  /** Learns a new X client's name now, since one that rings and exits cannot be asked after. */
  public void expect(int pid) {
    loop.check();
    LookUp<String> earlier = names.remove(pid);
    names.put(
        pid,
        earlier != null && earlier.isFresh()
            ? earlier
            : new LookUp<>(() -> processNames.program(pid), pool, loop, clock));
    if (names.size() > MAX_NAMES) {
      names.remove(names.keySet().iterator().next());
    }
  }

  /** Calls {@code next} once, now or later; with nothing if the bell has been reported already. */
  public void identify(Bell bell, Sender sender, Consumer<Optional<Bell>> next) {
    loop.check();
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
    long rung = clock.epochMillis() - NANOSECONDS.toMillis(clock.nanos() - bell.stamp().nanos());
    if (sender.peer() != 0) {
      new LookUp<>(() -> senders.find(bell, sender, rung), pool, loop, clock)
          .then(found -> next.accept(complete(bell, sender, found)));
    } else if (program.localPid() == 0) {
      next.accept(Optional.of(inItsWindow(bell, Sight.ACTIVE)));
    } else if (program.window() == 0) {
      nameOf(program.localPid())
          .then(name -> next.accept(Optional.of(named(bell, name.orElse("")))));
    } else if (TerminalNames.includes(program.className()) || bell.name().equals("TerminalBell")) {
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
      Supplier<Ringer> search = () -> terminals.ofTerminal(pid, window, rungEpochMillis);
      last = new TerminalLookUp(pid, window, new LookUp<>(search, pool, loop, clock));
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
