package belfry.bellctl.doctor;

import belfry.agent.speaker.link.Keyring;
import belfry.bellctl.setup.AgentSettings;
import belfry.common.Failure;
import java.nio.file.Files;

/**
 * The facts about this machine that decide where a bell could be played.
 *
 * @param hasSoundd whether the daemon's package is installed
 * @param isSetUp whether any of this user's shells has our hook, as setup leaves it
 */
record Machine(SpeakerService service, boolean hasSoundd, Pairing pairing, boolean isSetUp) {
  /** How an agent here would be known to a room's speaker. */
  enum Pairing {
    NONE,
    /** This user has paired, but an agent uses that pairing only if it is given a server. */
    USER,
    /** The machine has a fleet token, which it has not yet used. */
    ENROLLING,
    /** The machine is paired for all its users. */
    MACHINE
  }

  static Machine gather(SpeakerService service) {
    return new Machine(
        service, AgentSettings.hasSoundd(), gatherPairing(), !ShellHook.installed().isEmpty());
  }

  private static Pairing gatherPairing() {
    if (isPaired(Keyring.ofMachine())) {
      return Pairing.MACHINE;
    }
    if (Files.exists(Keyring.MACHINE_TOKEN)) {
      return Pairing.ENROLLING;
    }
    return isPaired(Keyring.ofUser()) ? Pairing.USER : Pairing.NONE;
  }

  /** A damaged file must not end the examination. The check that rings a daemon reports it. */
  private static boolean isPaired(Keyring keyring) {
    try {
      return keyring.isPaired();
    } catch (Failure damaged) {
      return false;
    }
  }

  boolean isInARoom() {
    return pairing == Pairing.MACHINE || pairing == Pairing.ENROLLING;
  }

  /** The cure for having no agent. Setup starts one, and also makes terminals and shells ring. */
  String firstAgent(String xbelld) {
    boolean needsAServer = !hasSoundd && pairing == Pairing.USER;
    return startAgent(isSetUp || needsAServer ? xbelld : "bellctl setup");
  }

  /** The command line {@code xbelld}, with whatever it needs to have somewhere to play. */
  String startAgent(String xbelld) {
    if (isInARoom() || hasSoundd) {
      return xbelld;
    }
    if (pairing == Pairing.USER) {
      return xbelld + " -server auto";
    }
    return "sudo apt install belfry-soundd && "
        + xbelld
        + "    # or pair with a speaker; see bellctl pair";
  }
}
