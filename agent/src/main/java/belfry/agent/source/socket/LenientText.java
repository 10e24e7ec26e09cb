package belfry.agent.source.socket;

import belfry.common.Text;
import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.MessageLite;
import com.google.protobuf.Parser;
import com.google.protobuf.UnknownFieldSet;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.io.IOException;
import java.io.InputStream;

/**
 * Reads a message whose strings need not be UTF-8, since a shell script cannot check that they are.
 *
 * @param <M> a message with no bytes and no other message among its fields
 */
final class LenientText<M extends MessageLite> implements MethodDescriptor.Marshaller<M> {
  private final Parser<M> parser;

  LenientText(Parser<M> parser) {
    this.parser = parser;
  }

  @Override
  public InputStream stream(M message) {
    return message.toByteString().newInput();
  }

  @Override
  public M parse(InputStream in) {
    try {
      return parse(in.readAllBytes());
    } catch (IOException e) {
      throw Status.INVALID_ARGUMENT
          .withDescription("that is not the message that this call takes")
          .asRuntimeException();
    }
  }

  private M parse(byte[] bytes) throws IOException {
    try {
      return parser.parseFrom(bytes);
    } catch (InvalidProtocolBufferException notUtf8) {
      return parser.parseFrom(recoded(bytes));
    }
  }

  /** Takes each field that has a length for a string, and writes it again as UTF-8. */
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
