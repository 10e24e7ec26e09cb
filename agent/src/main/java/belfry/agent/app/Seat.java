package belfry.agent.app;

import static java.util.concurrent.TimeUnit.SECONDS;

import belfry.agent.act.BellSender;
import belfry.agent.act.CommandRunner;
import belfry.agent.act.CurrentSituation;
import belfry.agent.act.PlanRunner;
import belfry.agent.bell.Bell;
import belfry.agent.bell.Event;
import belfry.agent.bell.Program;
import belfry.agent.bell.Stamp;
import belfry.agent.bell.Tone;
import belfry.agent.config.AgentOptions;
import belfry.agent.config.Configuration;
import belfry.agent.cue.Notifications;
import belfry.agent.decide.Decision;
import belfry.agent.decide.Plan;
import belfry.agent.decide.Policy;
import belfry.agent.desktop.Desktop;
import belfry.agent.identify.CommandFinder;
import belfry.agent.rules.Action;
import belfry.agent.rules.Rules;
import belfry.agent.rules.Situation;
import belfry.agent.source.EventLoop;
import belfry.agent.source.Receiver;
import belfry.common.Clock;
import belfry.common.Findings;
import belfry.common.UserPaths;
import belfry.common.bell.BellLog;
import belfry.common.bell.BellSink;
import belfry.common.bell.BellWords;
import belfry.common.bell.Mute;
import belfry.common.cli.Command;
import belfry.common.posix.Posix;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import belfry.v1.Finding;
import belfry.v1.Hello;
import belfry.v1.Origin;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What stays while displays come and go: the rules, the speakers, the mute and the history. Every
 * source hands its events here, on the event thread.
 */
final class Seat implements Receiver, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Seat.class);

  final Mute mute;
  final BellLog log;
  final WarmUp warmUp;
  final UnseenBells unseen;
  private final Clock clock;
  private final LongSupplier sequences = new AtomicLong()::incrementAndGet;
  private final EventLoop loop;
  private final SpeakerSetup.Shared shared;
  private final CommandRunner commands;
  private final CommandFinder finder;
  private final Notifications notifications;
  private final PlanRunner runner;
  private final PlanRunner rehearser;
  private final List<Runnable> watchers = new ArrayList<>();
  private volatile SpeakerSetup speakers;
  private volatile boolean verbose;
  private volatile @Nullable Display display;
  private volatile Policy policy;
  private Policy rehearsalPolicy;
  private Runnable cancelMuteTimer = () -> {};

  Seat(Configuration configuration, String displayName, EventLoop loop, Clock clock) {
    this.clock = clock;
    this.loop = loop;
    mute = new Mute(clock);
    log = new BellLog(clock);
    commands = new CommandRunner(clock);
    finder = new CommandFinder(clock, loop);
    UnseenBells windows = new UnseenBells(this::desktop, loop);
    unseen = windows;
    notifications = new Notifications(bell -> loop.execute(() -> windows.goTo(bell)));
    policy = configuration.policy();
    rehearsalPolicy = policy.soundOnly();
    verbose = configuration.isOn(AgentOptions.VERBOSE);
    Hello hello =
        Hello.newBuilder()
            .setHost(Posix.hostName())
            .setDisplay(displayName)
            .setVersion(Command.version())
            .build();
    shared =
        new SpeakerSetup.Shared(hello, mute, log, clock, () -> loop.execute(this::followSpeakers));
    speakers = new SpeakerSetup(configuration, shared);

    BellSink speaker = (bell, reply) -> speakers.speaker.ring(bell, reply);
    runner = runner(new BellSender(speaker, this::record, hello, sequences, clock));
    rehearser =
        runner(
            new BellSender(WarmUp.silent(speaker), (bell, outcome) -> {}, hello, sequences, clock));
    warmUp = new WarmUp(loop, this::rehearse);
    mute.watch(shared.onChange());
    speakers.awaitFirstAttempts();
  }

  @Override
  public void receive(Event event, Consumer<BellOutcome> reply) {
    if (event instanceof Bell bell && CommandFinder.needsLookUp(bell)) {
      finder.complete(bell, whole -> respond(whole, reply));
    } else {
      respond(event, reply);
    }
  }

  @Override
  public void countSkipped(int bells) {
    log.count(Fate.FATE_FLOOD, bells);
  }

  /** If the new speakers cannot be had, nothing changes. */
  void configure(Configuration configuration) {
    SpeakerSetup old = speakers;
    if (old.suits(configuration)) {
      old.reload(configuration);
    } else {
      speakers = new SpeakerSetup(configuration, shared);
      old.close();
    }
    policy = configuration.policy();
    rehearsalPolicy = policy.soundOnly();
    verbose = configuration.isOn(AgentOptions.VERBOSE);
  }

  /** Null when the display has gone. */
  void setDisplay(@Nullable Display newDisplay) {
    display = newDisplay;
    unseen.forgetAll();
    followSpeakers();
  }

  /** From any thread. */
  @Nullable Display display() {
    return display;
  }

  /** From any thread. */
  SpeakerSetup speakers() {
    return speakers;
  }

  /** From any thread. */
  boolean canPlay() {
    return speakers.speaker.canPlay();
  }

  /** What the rules and flags ask for, and cannot have. From another thread; it may block. */
  List<Finding> findings() {
    List<Finding> findings =
        new RuleSoundCheck(WarmUp.silent(speakers.speaker), speakers.isEmbedded(), sequences, clock)
            .findings(policy.rules());
    if (policy.uses(Action.Say.class)
        && speakers.isEmbedded()
        && UserPaths.program("espeak-ng").isEmpty()) {
      findings.add(Findings.of("speech needs espeak-ng", "sudo apt install espeak-ng"));
    }
    String problem = policy.uses(Action.Notify.class) ? Notifications.problem() : "";
    if (!problem.isEmpty()) {
      findings.add(
          Findings.of(
              "no notification can be shown: " + problem,
              "setsid -f dunst >/dev/null 2>&1    # from the package dunst, or any notification server"));
    }
    return findings;
  }

  /** From any thread. */
  Rules rules() {
    return policy.rules();
  }

  /** {@code watcher} runs when {@link #canPlay} may have changed. */
  void watch(Runnable watcher) {
    watchers.add(watcher);
  }

  /** While we cannot get a bell played, the server's own beep is better than silence. */
  void followSpeakers() {
    Display attached = display;
    if (attached != null) {
      attached.source().leaveNote(speakers.servers());
      attached.source().setBeepSilenced(canPlay() || mute.isOn());
    }
    cancelMuteTimer.run();
    if (mute.secondsLeft() > 0) {
      cancelMuteTimer = loop.after(SECONDS.toMillis(mute.secondsLeft()), this::followSpeakers);
    }
    if (canPlay()) {
      warmUp.begin();
    }
    watchers.forEach(Runnable::run);
  }

  @Override
  public void close() {
    commands.close();
    speakers.close();
  }

  private void respond(Event event, Consumer<BellOutcome> reply) {
    Plan plan = Decision.plan(event, policy, new CurrentSituation(event, desktop(), mute, clock));
    LOG.debug("source: {}", event);
    LOG.debug("plan: {}", plan);
    runner.carryOut(event, policy, plan, reply);
    if (plan.worthAVisit() && event instanceof Bell bell) {
      unseen.rang(bell);
    }
  }

  private void rehearse(Consumer<BellOutcome> reply) {
    Bell bell = sampleBell();
    Situation situation = new CurrentSituation(bell, desktop(), mute, clock);
    rehearser.carryOut(bell, policy, Decision.plan(bell, rehearsalPolicy, situation), reply);
  }

  private PlanRunner runner(BellSender sender) {
    return new PlanRunner(sender, this::desktop, notifications, commands, loop, clock);
  }

  private Desktop desktop() {
    Display attached = display;
    return attached == null ? Desktop.NONE : attached.desktop();
  }

  private Bell sampleBell() {
    Display attached = display;
    return attached != null
        ? attached.source().sample()
        : new Bell(
            Stamp.at(clock.nanos()),
            Origin.ORIGIN_SOCKET,
            "",
            Tone.plain(Tone.PLAIN_PERCENT),
            0,
            Program.UNKNOWN);
  }

  private void record(BellEvent bell, BellOutcome outcome) {
    log.record(
        (speakers.isEmbedded() ? "embedded:" : "seat:") + shared.hello().getHost(), bell, outcome);
    if (verbose) {
      LOG.info("{}", BellWords.describe(bell, outcome));
    }
  }
}
