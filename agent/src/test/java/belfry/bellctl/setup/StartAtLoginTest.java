package belfry.bellctl.setup;

import static belfry.bellctl.setup.SetupHome.X;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StartAtLoginTest {
  @RegisterExtension final SetupHome home = new SetupHome();

  @Test
  void desktopGetsAnAutostartEntry() {
    Need need = home.need("login");

    assertThat(need.file()).isEqualTo(home.resolve(".config/autostart/belfry.desktop"));
    assertThat(need.addition().lines()).contains("Exec=xbelld -nofork -standby", "TryExec=xbelld");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "xdg/autostart/belfry.desktop",
        ".config/autostart/belfry.desktop",
        ".config/systemd/user/graphical-session.target.wants/xbelld.service"
      })
  void startThatIsAlreadyArrangedStands(String file) {
    home.write(file, "");

    assertThat(home.needs("login", X)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    ".config/sway/config, exec xbelld -standby",
    ".sway/config, exec xbelld -standby",
    ".config/i3/config, exec --no-startup-id xbelld -standby"
  })
  void windowManagerGetsALine(String file, String line) {
    home.write("xdg/autostart/belfry.desktop", "");
    home.write(file, "bindsym Mod4+Return exec foot\n");
    Need need = home.need("login");

    assertThat(need.file()).isEqualTo(home.resolve(file));
    assertThat(need.addition()).isEqualTo(new AddedLines(Syntax.PLAIN, List.of(line)));
  }

  @ParameterizedTest
  @ValueSource(strings = {".xsession", ".xinitrc"})
  void sessionScriptOnlyGetsAdvice(String script) {
    home.write("xdg/autostart/belfry.desktop", "");
    home.write(script, "exec twm\n");

    assertThat(home.need("login").addition()).isInstanceOf(Advice.class);
  }

  @Test
  void sessionScriptThatStartsADesktopNeedsNothing() {
    home.write("xdg/autostart/belfry.desktop", "");
    home.write(".xinitrc", "exec startxfce4\n");

    assertThat(home.needs("login", X)).isEmpty();
  }
}
