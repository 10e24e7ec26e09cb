package belfry.bellctl.setup;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TmuxExtrasTest {
  @RegisterExtension final SetupHome home = new SetupHome();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      set -g status-right mine                    | true  | true
      bind b choose-tree                          | true  | true
      bind -n B choose-tree                       | true  | true
      bind B choose-tree                          | true  | false
      bind-key -r -N 'a note' -T prefix B detach  | true  | false
      bind j run-shell 'bellctl focus'            | true  | false
      setw -g window-status-current-format mine   | false | true
      set -g status-format[0] mine                | false | true
      """)
  void usersOwnChoiceInASourcedFileIsRespected(String line, boolean badge, boolean key) {
    home.write(".tmux.conf", "source-file -q ~/tmux/*.conf\n");
    home.write("tmux/own.conf", "source-file $HOME/.tmux.conf\n" + line + "\n");
    String offered =
        TmuxExtras.row().needs().apply(SetupHome.X).stream()
            .filter(need -> need.addition() instanceof AddedLines)
            .toList()
            .toString();

    assertThat(offered.contains("@belfry")).isEqualTo(badge);
    assertThat(offered.contains("bellctl focus")).isEqualTo(key);
  }

  @Test
  void userOfOhMyTmuxIsSentToTheLocalFile() {
    home.write(".tmux.conf", "run 'cut -c3- ~/.tmux.conf | sh'\n");

    assertThat(
            home.setup("--yes tmux")
                .lines()
                .filter(line -> line.contains("is left as it is") || line.contains("bind KEY")))
        .hasSize(2)
        .allMatch(line -> line.endsWith("/.tmux.conf.local."));
  }

  @Test
  void whatIsWithheldIsGivenToAddByHand() {
    home.write(".tmux.conf", "bind B detach\nsetw -g window-status-format mine\n");

    assertThat(home.setup("--yes tmux"))
        .contains("add #{?@belfry, [#{@belfry}],} to", "add bind KEY run-shell");
  }
}
