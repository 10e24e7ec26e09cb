package belfry.bellctl.doctor;

import belfry.bellctl.setup.GnomeBell;
import belfry.bellctl.setup.KdeBell;
import belfry.bellctl.setup.OwnProcesses;
import belfry.common.options.Findings;
import belfry.common.paths.SilentBell;
import belfry.v1.Finding;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What becomes of the bell that a native Wayland program asks the compositor for.
 *
 * @param desktop the running desktop of GNOME's family, if any
 */
record NativeBells(Optional<DesktopBell> desktop, KdeBell.Kwin kwin, boolean hasDriver) {
  private static final String LINK = "compositor";
  private static final String NOT_OURS =
      " plays its own bell, so a native program's never reaches us, and one on Xwayland rings twice";

  static NativeBells gather() {
    Optional<DesktopBell> desktop =
        DesktopBell.programs().stream()
            .filter(OwnProcesses::has)
            .findFirst()
            .flatMap(DesktopBell::of);
    return new NativeBells(desktop, KdeBell.askKwin(), SilentBell.hasDriver());
  }

  void examine(boolean hasAgent, Diagnosis diagnosis) {
    List<Finding> faults = new ArrayList<>(faults());
    if (faults.isEmpty()
        && hasAgent
        && SilentBell.isSetUp()
        && !Files.exists(SilentBell.target())) {
      faults.add(
          Findings.of(
              "the agent is not listening for the desktop's bell; it needs libpulse0, a running sound server and a speaker",
              "xbelld -replace    # in this session, once it has those"));
    }
    faults.forEach(fault -> diagnosis.fail(LINK, fault));
    if (faults.isEmpty()) {
      describe(hasAgent, diagnosis);
    }
  }

  /** What is wrong with the desktop's settings. */
  List<Finding> faults() {
    List<Finding> faults = new ArrayList<>();
    desktop.flatMap(DesktopBell::faultIfOff).ifPresent(faults::add);
    if (isGnome() && GnomeBell.EVENT_SOUNDS.get().equals("false")) {
      faults.add(
          Findings.of(
              "GNOME's event sounds are off, so native programs that have no hook ring unheard",
              "gsettings set " + GnomeBell.EVENT_SOUNDS + " true"));
    }
    if (isGnome() && !GnomeBell.hasOurTheme()) {
      faults.add(Findings.of("GNOME" + NOT_OURS, "bellctl setup --yes gnome"));
    }
    if (kwin == KdeBell.Kwin.WITH_BELL) {
      KdeBell.kwinNeeds().stream()
          .map(need -> Findings.of("KWin" + NOT_OURS, UnheardPrograms.cure("kde", need, "")))
          .forEach(faults::add);
    }
    if (!hasDriver && (canBeHeard() || SilentBell.isSetUp())) {
      faults.add(
          Findings.of(
              "we cannot see the desktop's bell, since libcanberra has no driver for the sound server",
              "sudo apt install libcanberra-pulse    # then log out, and in again"));
    }
    return faults;
  }

  private void describe(boolean hasAgent, Diagnosis diagnosis) {
    if (canBeHeard()) {
      String name = isGnome() ? "GNOME" : "KWin";
      String result = hasAgent ? ", so we hear native programs too" : "";
      diagnosis.pass(LINK, name + " leaves its bell to the agent" + result);
    } else if (kwin == KdeBell.Kwin.WITHOUT_BELL) {
      diagnosis.limit(LINK, "this KWin has no bell, so a native terminal needs a hook of its own");
    } else if (desktop.isPresent()) {
      diagnosis.limit(
          LINK,
          desktop.get().program()
              + " plays the bells of native programs, which we cannot hear, so leave its"
              + " audible-bell on; Xwayland's programs ring both its bell and ours");
    }
  }

  private boolean canBeHeard() {
    return isGnome() || kwin == KdeBell.Kwin.WITH_BELL;
  }

  private boolean isGnome() {
    return desktop.filter(bell -> bell.program().equals(DesktopBell.GNOME_SHELL)).isPresent();
  }
}
