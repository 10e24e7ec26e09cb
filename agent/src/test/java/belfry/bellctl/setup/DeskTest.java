package belfry.bellctl.setup;

import static belfry.bellctl.setup.SetupHome.X;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class DeskTest {
  @RegisterExtension final SetupHome home = new SetupHome();

  @Test
  void commandOutsideTheUsualDirectoriesIsNamedByItsPath() {
    assertThat(Desk.ofThisLogin().ring()).isEqualTo(home.resolve("bin/belfry-ring").toString());
  }

  @Test
  void commandWhosePathNeedsQuotingIsNamedPlainly() throws IOException {
    home.set("PATH", Files.move(home.resolve("bin"), home.resolve("my bin")).toString());

    assertThat(Desk.ofThisLogin()).isEqualTo(X);
  }

  @Test
  void pathThatHoldsTheOtherCommandsNameIsPutInWhole() {
    Desk desk = new Desk("/xbelld/belfry-ring", "/belfry-ring/xbelld", false);

    assertThat(desk.nameCommands("belfry-ring; xbelld"))
        .isEqualTo("/xbelld/belfry-ring; /belfry-ring/xbelld");
  }
}
