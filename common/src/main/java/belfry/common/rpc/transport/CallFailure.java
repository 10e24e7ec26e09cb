package belfry.common.rpc.transport;

import static java.util.Objects.requireNonNull;

import belfry.common.Failure;
import io.grpc.Status;
import io.grpc.netty.shaded.io.netty.channel.ConnectTimeoutException;
import io.grpc.netty.shaded.io.netty.handler.ssl.NotSslRecordException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.security.cert.CertificateException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A gRPC call that failed. The reason is for code to act on, and the message is for the user. */
public final class CallFailure extends IOException {
  private static final long serialVersionUID = 1;

  /** Why a call failed. */
  public enum Reason {
    /** No connection could be made. */
    UNREACHABLE,
    /** The connection ended with no answer. */
    HUNG_UP,
    /** One end does not know the other's key. */
    NOT_PAIRED,
    /** The other end lacks that method. */
    NOT_OFFERED,
    OTHER
  }

  private final Reason reason;

  public CallFailure(Reason reason, String message) {
    super(message);
    this.reason = reason;
  }

  public Reason reason() {
    return reason;
  }

  @Override
  public String getMessage() {
    return requireNonNull(super.getMessage());
  }

  public static CallFailure of(Status status) {
    for (Throwable cause = status.getCause(); cause != null; cause = cause.getCause()) {
      CallFailure known = ofCause(cause);
      if (known != null) {
        return known;
      }
    }
    String description = Objects.requireNonNullElse(status.getDescription(), "it refused");
    return switch (status.getCode()) {
      case DEADLINE_EXCEEDED -> new CallFailure(Reason.OTHER, "no answer");
      case UNAUTHENTICATED -> new CallFailure(Reason.NOT_PAIRED, description);
      case UNIMPLEMENTED ->
          new CallFailure(
              Reason.NOT_OFFERED,
              "what answers there does not offer that; it may be another version of Belfry");
      case UNAVAILABLE, INTERNAL, CANCELLED, UNKNOWN ->
          new CallFailure(
              Reason.HUNG_UP,
              "it hung up; if the address is forwarded, nothing is behind it, and if it listens on the network, pair with it first, even from its own machine");
      default -> new CallFailure(Reason.OTHER, description);
    };
  }

  private static @Nullable CallFailure ofCause(Throwable cause) {
    if (cause instanceof CertificateException) {
      return new CallFailure(Reason.NOT_PAIRED, Failure.reason(cause));
    }
    if (cause instanceof NotSslRecordException) {
      return new CallFailure(
          Reason.OTHER, "it does not speak TLS; give the plaintext flag, or use its other address");
    }
    if (cause instanceof FileNotFoundException) {
      return new CallFailure(Reason.UNREACHABLE, "no such socket");
    }
    if (cause instanceof ConnectTimeoutException) {
      return new CallFailure(Reason.UNREACHABLE, "no answer");
    }
    return cause instanceof ConnectException || cause instanceof NoRouteToHostException
        ? new CallFailure(Reason.UNREACHABLE, Failure.reason(cause))
        : null;
  }
}
