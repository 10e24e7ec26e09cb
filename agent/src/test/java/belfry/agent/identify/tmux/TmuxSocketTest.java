package belfry.agent.identify.tmux;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.posix.Posix;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TmuxSocketTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      tmux                  | ''       | ''       | /tmp/tmux-UID/default
      tmux -2uLwork attach  | ''       | /usr     | /usr/tmux-UID/work
      tmux                  | ''       | /missing | /tmp/tmux-UID/default
      tmux -f -L new -S x   | ''       | ''       | /tmp/tmux-UID/default
      tmux -S near -L work  | /a/b,1,0 | ''       | /here/near
      tmux -L work          | /a/b,1,0 | ''       | /tmp/tmux-UID/work
      tmux attach           | /a/b,1,0 | /usr     | /a/b
      tmux attach           | ,1,0     | ''       | /tmp/tmux-UID/default
      """)
  void socketIsTheOneThatTmuxChose(String line, String tmux, String directory, String socket) {
    Map<String, String> environment = Map.of("TMUX", tmux, "TMUX_TMPDIR", directory);
    assertThat(TmuxSocket.of(List.of(line.split(" ")), environment::get, Path.of("/here")))
        .hasToString(socket.replace("UID", Integer.toString(Posix.userId())));
  }
}
