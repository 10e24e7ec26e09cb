package belfry.soundd.output;

import belfry.common.Address;
import belfry.common.Failure;
import belfry.common.UserPaths;
import belfry.soundd.mix.Output;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.StringJoiner;

/**
 * An {@code --output} SPEC.
 *
 * @param viaSoundServer whether it needs PulseAudio or PipeWire to be running
 */
public record OutputSpec(boolean viaSoundServer, Output.Opener opener) {
  public static final String FORMS =
      "pulse[:SINK], alsa[:DEVICE], esd:ADDR, java, wav:FILE or null";

  public static OutputSpec parse(String spec) {
    String[] parts = spec.split(":", 2);
    String detail = parts.length == 2 ? parts[1] : "";
    String kind = parts[0].toLowerCase(Locale.ROOT);
    Output.Opener opener =
        switch (detail.isEmpty() ? kind : kind + ":") {
          case "pulse", "pulse:" -> () -> new PulseOutput(detail);
          case "alsa", "alsa:" -> () -> new AlsaOutput(detail.isEmpty() ? "default" : detail);
          case "esd", "esd:" -> {
            Address server =
                Address.parse(
                    detail.isEmpty()
                        ? Objects.requireNonNullElse(System.getenv("ESPEAKER"), "localhost")
                        : detail,
                    Address.ESOUND_PORT);
            yield () -> new EsdOutput(server);
          }
          case "java" -> JavaSoundOutput::new;
          case "wav:" -> WavOutput.opener(UserPaths.expand(detail));
          case "null" -> NullOutput::new;
          default -> throw Failure.usage("expected " + FORMS);
        };
    return new OutputSpec(
        kind.equals("pulse"),
        () -> {
          try {
            return opener.open();
          } catch (IOException e) {
            throw new IOException(spec + ": " + Failure.reason(e));
          } catch (UnsatisfiedLinkError | NoClassDefFoundError e) {
            throw new IOException(spec + ": its library is not installed");
          }
        });
  }

  /** The first real device that works. Java's is left out: on Linux it is ALSA again. */
  public static OutputSpec automatic() {
    List<OutputSpec> devices = List.of(parse("pulse"), parse("alsa"));
    return new OutputSpec(
        true,
        () -> {
          StringJoiner problems = new StringJoiner("; ");
          for (OutputSpec device : devices) {
            try {
              return device.opener().open();
            } catch (IOException e) {
              problems.add(e.getMessage());
            }
          }
          throw new IOException(problems.toString());
        });
  }
}
