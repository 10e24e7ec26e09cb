package belfry.soundd.mix;

import belfry.common.Failure;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Why an output cannot be used. The kind decides whether ALSA is tried instead, and which cure the
 * doctor offers.
 */
public final class OutputFault extends IOException {
  private static final long serialVersionUID = 1;

  /** What is wrong. */
  public enum Kind {
    /** No sound server is running. */
    NO_SERVER,
    /** The sound server has no real device, only its Dummy Output. */
    NO_DEVICE,
    /** The device that was named is not there. */
    NO_SUCH_DEVICE,

    OTHER
  }

  private final Kind kind;

  public OutputFault(Kind kind, String message) {
    super(message);
    this.kind = kind;
  }

  public static Kind kindOf(@Nullable IOException problem) {
    return problem instanceof OutputFault fault ? fault.kind : Kind.OTHER;
  }

  /** The same fault, with the output's name before its message. */
  public static OutputFault of(String output, IOException problem) {
    return new OutputFault(kindOf(problem), output + ": " + Failure.reason(problem));
  }
}
