package belfry.agent;

import belfry.common.Failure;
import belfry.common.Owner;
import belfry.common.Pools;
import belfry.common.Programs;
import belfry.common.paths.Sockets;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.LoggerFactory;

/**
 * An agent's first gRPC call takes longer than all of a later {@code bellctl focus}. So the agent
 * makes one to itself, for a job that cannot exist. It uses curl as focus.sh does, since a gRPC
 * client's classes would stay in memory.
 */
final class FocusRehearsal {
  /** The first bells go first. */
  private static final int DELAY_MILLIS = 300;

  private static final int LIMIT_MILLIS = 5000;

  /** A gRPC frame that holds a FocusRequest for position 1000. */
  private static final byte[] REQUEST = {0, 0, 0, 0, 3, 8, (byte) 0xe8, 7};

  private static final String CURL =
      "curl -q -s --noproxy * --http2-prior-knowledge -H content-type:application/grpc -H te:trailers"
          + " --data-binary @- http://belfry/belfry.v1.Control/FocusInWords --unix-socket";

  private FocusRehearsal() {}

  static void soon(String seatName, Owner loop) {
    loop.after(DELAY_MILLIS, () -> Pools.work(1, 1).execute(() -> call(seatName)));
  }

  private static void call(String seatName) {
    try {
      List<String> command = new ArrayList<>(List.of(CURL.split(" ")));
      command.add(Sockets.control(seatName).path().toString());
      Programs.run(Programs.builder(command), REQUEST, 0, LIMIT_MILLIS);
    } catch (IOException | Failure e) {
      LoggerFactory.getLogger(FocusRehearsal.class)
          .debug("no rehearsal of focus: {}", e.toString());
    }
  }
}
