package belfry.agent.speaker;

import belfry.agent.config.AgentOptions;
import belfry.agent.speaker.link.Dialer;
import belfry.agent.speaker.link.RemoteSpeaker;
import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.bell.BellLog;
import belfry.common.bell.EmbeddedDaemon;
import belfry.common.bell.HistoryKeeper;
import belfry.common.options.Settings;
import belfry.common.paths.Address;
import belfry.v1.Hello;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/**
 * Makes one speaker at a time: a link to a daemon, or a daemon in this process.
 *
 * @param onChange runs, on any thread, when a speaker comes to be able to play or ceases to
 * @param daemon the sound daemon's code, if that is installed
 */
public record SpeakerFactory(
    Hello hello,
    Clock clock,
    Runnable onChange,
    Supplier<Optional<EmbeddedDaemon.Provider>> daemon,
    BiFunction<Address, Settings, Dialer> dialers) {

  public static SpeakerFactory real(Hello hello, Clock clock, Runnable onChange) {
    return new SpeakerFactory(
        hello,
        clock,
        onChange,
        () -> ServiceLoader.load(EmbeddedDaemon.Provider.class).findFirst(),
        (server, settings) ->
            Dialer.to(
                server, settings.isOn(AgentOptions.PLAINTEXT), settings.get(AgentOptions.TOKEN)));
  }

  /** The same, for speakers whose changes go to another listener. */
  SpeakerFactory whenChanged(Runnable listener) {
    return new SpeakerFactory(hello, clock, listener, daemon, dialers);
  }

  boolean canEmbed() {
    return daemon.get().isPresent();
  }

  RemoteSpeaker remote(Address server, Dialer dialer, boolean titles) {
    RemoteSpeaker remote =
        new RemoteSpeaker("soundd at " + server, dialer, titles, hello, clock, onChange);
    remote.start();
    return remote;
  }

  EmbeddedDaemon embedded(EmbeddedDaemon.Options options) {
    return installedDaemon().start(options, clock, onChange);
  }

  public HistoryKeeper historyKeeper(BellLog log) {
    return installedDaemon().historyKeeper(log, clock);
  }

  private EmbeddedDaemon.Provider installedDaemon() {
    return daemon
        .get()
        .orElseThrow(
            () ->
                new Failure(
                    "the sound daemon is not installed here; install belfry-soundd, or name a -server"));
  }
}
