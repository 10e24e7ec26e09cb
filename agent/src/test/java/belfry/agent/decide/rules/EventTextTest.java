package belfry.agent.decide.rules;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.bell.AccessXKey;
import belfry.agent.bell.Bell;
import belfry.agent.bell.KeyMessage;
import belfry.agent.bell.Program;
import belfry.agent.bell.Stamp;
import belfry.agent.bell.Tone;
import belfry.v1.Origin;
import com.google.protobuf.ByteString;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EventTextTest {
  private static final Stamp STAMP = new Stamp(0, 3, 12, -1);
  private static final String HEADING =
      " event, serial 12, synthetic no, device 3, time 4294967295,\n";

  @Test
  void namedBellHasALineForItsName() {
    assertThat(EventText.of(bell("Ding\033", true)))
        .isEqualTo(
            "\nXkbBellNotify"
                + HEADING
                + """
                    bell class= 5, id= 1
                    percent= 50, pitch= 400, duration= 100
                    name= "Ding\\x1b"
                    window= 0xab, event_only
                """);
  }

  @Test
  void plainBellSaysThatItHasNoName() {
    assertThat(EventText.of(bell("", false)))
        .endsWith("duration= 100, no name\n    window= 0xab, !event_only\n");
  }

  @ParameterizedTest
  @CsvSource({"1,skaccept", "9,unknown(9)"})
  void accessXKeyNamesItsDetail(int detail, String name) {
    assertThat(EventText.of(new AccessXKey(STAMP, 38, detail, 300, 200)))
        .isEqualTo(
            "\nXkbAccessXNotify"
                + HEADING
                + "    keycode= 38,detail= "
                + name
                + ",slow keys delay= 300,debounce delay= 200\n");
  }

  @Test
  void messageIsShownAsBytes() {
    KeyMessage message = new KeyMessage(STAMP, 38, true, false, ByteString.copyFromUtf8("hi"));
    assertThat(EventText.of(message))
        .isEqualTo(
            "\nXkbActionMessage"
                + HEADING
                + "    message: 0x68 0x69\n    key 38, event: press,  follows: no\n");
  }

  private static Bell bell(String name, boolean eventOnly) {
    Tone tone = new Tone(50, 400, 100, 5, 1, eventOnly);
    return new Bell(STAMP, Origin.ORIGIN_XKB, name, tone, 0xab, Program.UNKNOWN);
  }
}
