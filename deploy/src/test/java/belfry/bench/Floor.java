package belfry.bench;

import belfry.common.paths.Address;
import belfry.common.rpc.transport.GrpcListener;
import belfry.common.rpc.transport.Transport;
import belfry.common.trust.Identity;
import belfry.rig.Child;
import belfry.rig.Rig;
import belfry.v1.AgentMessage;
import belfry.v1.DaemonMessage;
import belfry.v1.RingGrpc;
import io.grpc.stub.StreamObserver;
import java.nio.file.Path;
import java.util.List;

/**
 * Runs the {@link FloorProgram} as our own commands are run: through the launcher, with our JVM
 * options, and with a class-data archive of the classes that it loads.
 */
final class Floor {
  private static final String LAUNCH =
      "self=$0; . \"${self%/*/*}/lib/launch.sh\"; classpath=$classpath:floor.jar; start_java \"$@\"";

  private final Rig rig;
  private final String peer = "127.0.0.1:" + Rig.freePort();

  private final int bells;

  private Floor(Rig rig, int bells) {
    this.rig = rig;
    this.bells = bells;
  }

  /**
   * Returns once its stream has carried that many bells. Like the agent beside it, it has just made
   * its key.
   */
  static Usage start(Rig rig, int bells) {
    Floor floor = new Floor(rig, bells);
    floor.servePeer();
    floor.makeArchive();
    Child program = floor.run("floor", "-Xshare:on", "-XX:SharedArchiveFile=floor.jsa");
    Usage usage = new Usage(program.pid());
    Report.line("the floor, before its bells: %s", usage.memory());
    program.send("");
    program.await("rung");
    return usage;
  }

  private void makeArchive() {
    // Only classes from a jar can be archived.
    Path classes =
        Path.of(
            Rig.unchecked(
                () -> Floor.class.getProtectionDomain().getCodeSource().getLocation().toURI()));
    String jar = System.getProperty("java.home") + "/bin/jar";
    rig.run(jar, "cf", "floor.jar", "-C", classes.toString(), "belfry/bench");

    Child training = run("training", "-Xshare:off", "-XX:DumpLoadedClassList=floor.list");
    training.send("");
    training.await("rung").send("");
    training.succeed();
    java(
            "-Xmx256m",
            "-Xshare:dump",
            "-XX:SharedClassListFile=floor.list",
            "-XX:SharedArchiveFile=floor.jsa")
        .succeed();
  }

  private Child run(String name, String sharing, String file) {
    String files = rig.home.resolve(name).toString();
    return java(sharing, file, FloorProgram.class.getName(), peer, files, "" + bells)
        .await("connected");
  }

  private Child java(String... arguments) {
    return rig.start(List.of("sh", "-c", LAUNCH, Rig.DIST + "/bin/xbelld"), arguments);
  }

  /** The other end of the stream is in this process, so it costs the floor nothing. */
  private void servePeer() {
    Address address = Address.parse(peer);
    rig.own(
        new GrpcListener(
            address,
            Rig.unchecked(() -> Transport.resolve(address)).get(0),
            new Identity(rig.home.resolve("peer.key")).serverTls(),
            List.of(new Peer().bindService())));
  }

  /** Answers each message with an empty one. */
  private static final class Peer extends RingGrpc.RingImplBase {
    @Override
    public StreamObserver<AgentMessage> stream(StreamObserver<DaemonMessage> replies) {
      return new StreamObserver<>() {
        @Override
        public void onNext(AgentMessage message) {
          replies.onNext(DaemonMessage.getDefaultInstance());
        }

        @Override
        public void onError(Throwable cause) {}

        @Override
        public void onCompleted() {}
      };
    }
  }
}
