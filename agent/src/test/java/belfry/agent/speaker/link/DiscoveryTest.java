package belfry.agent.speaker.link;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.paths.Address;
import java.util.List;
import org.junit.jupiter.api.Test;

class DiscoveryTest {
  @Test
  void linkLocalAddressIsShownOnlyForADaemonThatHasNoOther() {
    Discovery.Found plain = found("tower", "10.0.0.1");
    Discovery.Found alone = found("attic", "fe80::2%3");
    assertThat(Discovery.worthShowing(List.of(found("tower", "fe80::1%3"), plain, alone)))
        .containsExactly(plain, alone);
  }

  private static Discovery.Found found(String name, String host) {
    return new Discovery.Found(name, name + ".local", new Address.Tcp(host, 16007), name);
  }
}
