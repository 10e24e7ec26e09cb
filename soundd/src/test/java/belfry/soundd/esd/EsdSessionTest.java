package belfry.soundd.esd;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.esound.Esound;
import belfry.soundd.mix.Track;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class EsdSessionTest {
  private final List<Track> played = new ArrayList<>();
  private final ByteArrayOutputStream answers = new ByteArrayOutputStream();

  static List<ByteOrder> orders() {
    return List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN);
  }

  @ParameterizedTest
  @MethodSource("orders")
  void answersEveryRequestInASamplesLife(ByteOrder order) {
    ByteBuffer sent = ints(greeting(order), 6, 0x1111, 48_000, 400).put(name("ding\0rubbish"));
    for (int i = 0; i < 200; i++) {
      sent.putShort((short) 0x1234);
    }
    ints(sent, 14).put(name("ding"));
    ints(sent, 21, 1, 128, 64, 21, 9, 0, 0, 17, 0, 8, 1, 8, 77, 7, 1, 14).put(name("ding"));

    assertThat(converse(sent)).isInstanceOf(EOFException.class);

    ByteBuffer expected =
        ints(ByteBuffer.allocate(1000).order(order), 1, 1, 1, 1, 1, 0, 0, 48_000, 0x21);
    ints(ints(expected, 0).put(name("")), 0, 0, 0, 0);
    ints(ints(expected, 1).put(name("ding")), 48_000, 128, 64, 0x1111, 400);
    ints(ints(expected, 0).put(name("")), 0, 0, 0, 0, 0, 1, 77, 1, -1);
    assertThat(answers.toByteArray())
        .isEqualTo(Arrays.copyOf(expected.array(), expected.position()));
    short[] samples = new short[600];
    assertThat(played.get(0).read(samples, 300)).isEqualTo(200);
    assertThat(samples[200]).isEqualTo((short) 0x1234);
  }

  @Test
  void streamsUnsignedEightBitStereo() {
    converse(
        ints(greeting(ByteOrder.BIG_ENDIAN), 3, 0x1020, 48_000)
            .put(name("x".repeat(128)))
            .put(new byte[] {(byte) 192, 64, 7}));
    short[] samples = new short[4];
    assertThat(played.get(0).read(samples, 2)).isOne();
    assertThat(samples).startsWith(16_384, -16_384);
  }

  @Test
  void standbyLastsUntilResume() {
    ByteBuffer sent = greeting(ByteOrder.BIG_ENDIAN);
    for (int opcode : new int[] {12, 13}) {
      ints(ints(sent, opcode).put(EsdFuzzer.COOKIE), Esound.BYTE_ORDER_MARK, 22, 0);
    }
    converse(sent);
    assertThat(answers.toByteArray())
        .isEqualTo(ints(ByteBuffer.allocate(28), 1, 1, 1, 1, 1, 1, 3).array());
  }

  @Test
  void unlockIsDeclined() {
    ByteBuffer sent = greeting(ByteOrder.BIG_ENDIAN);
    ints(ints(sent, 2).put(EsdFuzzer.COOKIE), Esound.BYTE_ORDER_MARK, 22, 0);

    converse(sent);

    assertThat(answers.toByteArray()).isEqualTo(ints(ByteBuffer.allocate(16), 1, 1, 0, 3).array());
  }

  @Test
  void firstClientDoesNotBecomeTheOwner() {
    assertThat(
            converse(
                ByteBuffer.allocate(24)
                    .put(new byte[16])
                    .putInt(Esound.BYTE_ORDER_MARK)
                    .putInt(23)))
        .hasMessageContaining("cookie");
    assertThat(answers.toByteArray()).containsExactly(0, 0, 0, 0);
  }

  @ParameterizedTest
  @CsvSource({
    "4,17,8000,1,recording",
    "5,17,8000,1,monitoring",
    "15,17,8000,1,filters",
    "0,0,0,0,request 0",
    "3,18,8000,1,format 0x12",
    "3,17,0,1,rate 0",
    "6,17,8000,-1,-1 bytes",
    "6,17,8000,2147483647,60 s"
  })
  void refusesWithAReason(int opcode, int format, int rate, int bytes, String reason) {
    assertThat(
            converse(
                ints(greeting(ByteOrder.BIG_ENDIAN), opcode, format, rate, bytes).put(name(""))))
        .isInstanceOf(ProtocolException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void anyRunOfRequestsCutAnywhereGetsTheAnswersOfTheWholeSoFar() {
    Random random = new Random(1);
    for (int round = 0; round < 300; round++) {
      ByteBuffer sent = greeting(orders().get(round % 2));
      for (int i = 0; i < 8; i++) {
        switch (random.nextInt(3)) {
          case 0 ->
              ints(
                      sent,
                      6,
                      0x10 << random.nextInt(2) | random.nextInt(2),
                      8000 + random.nextInt(40_000),
                      33)
                  .put(name("s"))
                  .put(new byte[33]);
          case 1 ->
              ints(sent, new int[] {7, 8, 9, 10, 16, 17, 22}[random.nextInt(7)], random.nextInt(4));
          default ->
              ints(
                  sent,
                  20 + random.nextInt(2),
                  random.nextInt(4),
                  random.nextInt(),
                  random.nextInt());
        }
      }
      assertThat(converse(sent)).isInstanceOf(EOFException.class);
      byte[] whole = answers.toByteArray();
      assertThat(converse(sent.position(20 + random.nextInt(sent.position() - 20))))
          .isInstanceOf(EOFException.class);
      assertThat(whole).startsWith(answers.toByteArray());
    }
  }

  private IOException converse(ByteBuffer sent) {
    answers.reset();
    return EsdFuzzer.converse(Arrays.copyOf(sent.array(), sent.position()), answers, played);
  }

  private static ByteBuffer greeting(ByteOrder order) {
    return ByteBuffer.allocate(4096)
        .order(order)
        .put(EsdFuzzer.COOKIE)
        .putInt(Esound.BYTE_ORDER_MARK);
  }

  private static ByteBuffer ints(ByteBuffer buffer, int... values) {
    Arrays.stream(values).forEach(buffer::putInt);
    return buffer;
  }

  private static byte[] name(String text) {
    return Arrays.copyOf(text.getBytes(UTF_8), 128);
  }
}
