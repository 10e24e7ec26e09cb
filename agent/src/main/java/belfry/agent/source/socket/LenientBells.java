package belfry.agent.source.socket;

import belfry.common.Text;
import belfry.v1.BellEvent;
import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.UnknownFieldSet;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.io.IOException;
import java.io.InputStream;

/** Reads bells whose strings need not be UTF-8, since a shell script cannot check that they are. */
final class LenientBells implements MethodDescriptor.Marshaller<BellEvent> {
  @Override
  public InputStream stream(BellEvent bell) {
    return bell.toByteString().newInput();
  }

  @Override
  public BellEvent parse(InputStream in) {
    try {
      return parse(in.readAllBytes());
    } catch (IOException e) {
      throw Status.INVALID_ARGUMENT.withDescription("that is not a BellEvent").asRuntimeException();
    }
  }

  private static BellEvent parse(byte[] bytes) throws IOException {
    try {
      return BellEvent.parseFrom(bytes);
    } catch (InvalidProtocolBufferException notUtf8) {
      return BellEvent.parseFrom(recoded(bytes));
    }
  }

  /** Every field of a bell that has a length is a string. */
  private static ByteString recoded(byte[] bytes) throws IOException {
    UnknownFieldSet.Builder recoded = UnknownFieldSet.newBuilder();
    UnknownFieldSet.parseFrom(bytes)
        .asMap()
        .forEach(
            (number, field) -> {
              recoded.addField(
                  number,
                  field.getLengthDelimitedList().isEmpty()
                      ? field
                      : UnknownFieldSet.Field.getDefaultInstance());
              for (ByteString text : field.getLengthDelimitedList()) {
                recoded.mergeLengthDelimitedField(
                    number, ByteString.copyFromUtf8(Text.decodeField(text.toByteArray())));
              }
            });
    return recoded.build().toByteString();
  }
}
