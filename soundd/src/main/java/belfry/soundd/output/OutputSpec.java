package belfry.soundd.output;

import belfry.common.Failure;
import belfry.common.paths.Address;
import belfry.common.paths.UserPaths;
import belfry.soundd.mix.Output;
import belfry.soundd.mix.OutputFault;
import java.io.IOException;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * A parsed {@code --output} SPEC, which can open its output. With {@code systemSounds}, the stream
 * is one of the desktop's System Sounds.
 */
public interface OutputSpec {
  String FORMS = "pulse[:SINK], alsa[:DEVICE], esd:ADDR, java, wav:FILE or null";

  /** A command that starts the user's sound server. */
  String START_SERVER = "systemctl --user restart pipewire-pulse || pulseaudio --start";

  Output open(boolean systemSounds) throws IOException;

  static OutputSpec parse(String spec) {
    String[] parts = spec.split(":", 2);
    String detail = parts.length == 2 ? parts[1] : "";
    String kind = parts[0].toLowerCase(Locale.ROOT);
    return named(
        spec,
        switch (detail.isEmpty() ? kind : kind + ":") {
          case "pulse", "pulse:" -> systemSounds -> new PulseOutput(detail, systemSounds);
          case "alsa", "alsa:" ->
              systemSounds -> new AlsaOutput(detail.isEmpty() ? "default" : detail);
          case "esd", "esd:" -> {
            Address server =
                Address.parse(
                    detail.isEmpty() ? UserPaths.environment("ESPEAKER", "localhost") : detail,
                    Address.ESOUND_PORT);
            yield systemSounds -> new EsdOutput(server);
          }
          case "java" -> systemSounds -> new JavaSoundOutput();
          case "wav:" -> {
            Output.Opener file = WavOutput.opener(UserPaths.expand(detail));
            yield systemSounds -> file.open();
          }
          case "null" -> systemSounds -> new NullOutput();
          default -> throw Failure.usage("expected " + FORMS);
        });
  }

  /**
   * The sound server, or ALSA if no server runs. If a server is stalled or has no device, ALSA is
   * not tried, since its default device would only lead back to that server.
   */
  static OutputSpec automatic() {
    AtomicBoolean hadServer = new AtomicBoolean();
    return systemSounds -> {
      try {
        Output output = parse("pulse").open(systemSounds);
        hadServer.set(true);
        return output;
      } catch (IOException noServer) {
        if (OutputFault.kindOf(noServer) != OutputFault.Kind.NO_SERVER) {
          throw noServer;
        }
        try {
          return named("alsa", unused -> new AlsaFallback(hadServer.get())).open(systemSounds);
        } catch (IOException e) {
          throw new OutputFault(
              OutputFault.Kind.NO_SERVER, noServer.getMessage() + "; " + e.getMessage());
        }
      }
    };
  }

  private static OutputSpec named(String spec, OutputSpec device) {
    return new OutputSpec() {
      @Override
      public Output open(boolean systemSounds) throws IOException {
        try {
          return device.open(systemSounds);
        } catch (IOException e) {
          throw OutputFault.of(spec, e);
        } catch (UnsatisfiedLinkError | NoClassDefFoundError e) {
          throw new OutputFault(
              spec.startsWith("pulse") ? OutputFault.Kind.NO_SERVER : OutputFault.Kind.OTHER,
              spec + ": its library is not installed");
        }
      }

      @Override
      public String toString() {
        return spec;
      }
    };
  }
}
