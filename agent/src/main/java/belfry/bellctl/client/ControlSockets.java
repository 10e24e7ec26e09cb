package belfry.bellctl.client;

import belfry.agent.speaker.link.Calls;
import belfry.common.paths.Address;
import belfry.common.paths.Sockets;
import belfry.common.rpc.transport.Transport;
import belfry.v1.DaemonStatus;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketAddress;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Finds the control sockets of the agents and daemons that this user may control. A process that
 * crashed leaves its socket's file behind, so only a socket that takes a connection counts.
 */
final class ControlSockets {
  private ControlSockets() {}

  /** This seat's agent, else a soundd. A login with no display takes any display's agent last. */
  static Optional<Address.Unix> nearest(String display) {
    List<Address.Unix> candidates = new ArrayList<>(seatAgents(display));
    candidates.addAll(soundds());
    if (display.isEmpty()) {
      candidates.addAll(Sockets.displayControls());
    }
    return firstLive(candidates);
  }

  /** As {@link #nearest}, but never a soundd. */
  static Optional<Address.Unix> nearestAgent(String display) {
    List<Address.Unix> candidates = new ArrayList<>(seatAgents(display));
    if (display.isEmpty()) {
      candidates.addAll(Sockets.displayControls());
    }
    return firstLive(candidates);
  }

  /** The control socket of the process that takes bells at that address, if it is one of ours. */
  static Optional<Address.Unix> serving(Address address) {
    if (address instanceof Address.Unix unix && unix.toString().endsWith(Sockets.CONTROL_SUFFIX)) {
      return Optional.of(unix);
    }
    if (address.equals(Address.AUTO)) {
      return Optional.empty();
    }
    return allLive().stream().filter(control -> listensAt(control, address)).findFirst();
  }

  /** The soundds, and then the agents. */
  static List<Address.Unix> allLive() {
    List<Address.Unix> all = new ArrayList<>(soundds());
    all.addAll(Sockets.displayControls());
    all.add(Sockets.control(Sockets.NO_DISPLAY));
    return all.stream().filter(Address.Unix::isLive).toList();
  }

  static List<Address.Unix> liveSoundds() {
    return soundds().stream().filter(Address.Unix::isLive).toList();
  }

  static boolean isOfSoundd(Address.Unix control) {
    return soundds().contains(control);
  }

  /** This user's own soundds, and for root the machine's speaker after them. */
  private static List<Address.Unix> soundds() {
    List<Address.Unix> all = new ArrayList<>(Sockets.daemonControls());
    if (SystemSpeaker.isOurs() && !all.contains(SystemSpeaker.CONTROL)) {
      all.add(SystemSpeaker.CONTROL);
    }
    return all;
  }

  private static List<Address.Unix> seatAgents(String display) {
    return List.of(Sockets.control(Sockets.seat(display)), Sockets.control(Sockets.NO_DISPLAY));
  }

  private static Optional<Address.Unix> firstLive(List<Address.Unix> candidates) {
    return candidates.stream().filter(Address.Unix::isLive).findFirst();
  }

  private static boolean listensAt(Address.Unix control, Address wanted) {
    DaemonStatus status = Calls.status(control).orElse(DaemonStatus.getDefaultInstance());
    try {
      for (String listen : status.getListenList()) {
        SocketAddress listener = Transport.resolve(Address.parse(listen)).get(0);
        for (SocketAddress target : Transport.resolve(wanted)) {
          if (reaches(target, listener)) {
            return true;
          }
        }
      }
      return false;
    } catch (IOException unresolved) {
      return false;
    }
  }

  /** A listener on every address is reached at its port on any address of this machine. */
  private static boolean reaches(SocketAddress target, SocketAddress listener)
      throws SocketException {
    if (target instanceof InetSocketAddress to
        && listener instanceof InetSocketAddress at
        && at.getAddress().isAnyLocalAddress()
        && at.getPort() == to.getPort()) {
      return to.equals(at)
          || to.getAddress().isLoopbackAddress()
          || NetworkInterface.getByInetAddress(to.getAddress()) != null;
    }
    return target.equals(listener);
  }
}
