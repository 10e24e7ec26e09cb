package belfry.agent.speaker.link;

import belfry.common.esound.Esound;
import belfry.common.esound.TimedSocket;
import belfry.common.paths.Address;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** A machine named by -esdserver, which may have an EsounD server, a soundd, or as yet neither. */
public record EsoundHost(Address esound, Address soundd) {
  public static EsoundHost parse(String text) {
    return new EsoundHost(Address.parse(text, Address.ESOUND_PORT), Address.parse(text));
  }

  /** Greets the EsounD port. The result is empty if nothing answers there. */
  public Optional<Esound.Answer> greet() {
    try (TimedSocket socket = new TimedSocket(esound)) {
      return Optional.of(Esound.greet(socket));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /**
   * Wraps a dialer so that it never dials an EsounD server. A newly started esd takes the first
   * bytes that it receives for its owner's key, so gRPC's greeting would lock the owner out.
   */
  public Dialer guard(Dialer dialer) {
    return () -> {
      Optional<Esound.Answer> answer = greet();
      if (answer.isPresent() && answer.get().isEsound()) {
        return List.of();
      }
      if (answer.isEmpty() && esound.equals(soundd)) {
        throw new IOException("nothing answers there");
      }
      return dialer.dial();
    };
  }
}
