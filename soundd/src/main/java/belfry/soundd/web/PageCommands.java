package belfry.soundd.web;

import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.bell.AgentName;
import belfry.common.bell.BellSink;
import belfry.common.bell.BellWords;
import belfry.common.options.Option;
import belfry.common.rpc.transport.Transport;
import belfry.v1.AssignRequest;
import belfry.v1.BellEvent;
import belfry.v1.ControlGrpc;
import belfry.v1.MuteAgentRequest;
import belfry.v1.MuteRequest;
import belfry.v1.SoundInfo;
import belfry.v1.UnmuteRequest;
import belfry.v1.VolumeRequest;
import com.google.gson.JsonObject;
import java.util.concurrent.Executor;
import org.slf4j.LoggerFactory;

/**
 * What a page may change, each through the call that bellctl makes for it. It belongs to the
 * network thread, and the commands run in order on a pool.
 */
final class PageCommands {
  static final int MAX_WAITING = 32;

  /** A line for the person at the page. */
  record Notice(String text, boolean failed) {}

  private final Controls controls;
  private final ControlGrpc.AsyncService service;
  private final Executor pool;
  private final RoomFeed room;
  private int waiting;

  PageCommands(Controls controls, Executor pool, RoomFeed room) {
    this.controls = controls;
    this.pool = pool;
    this.room = room;
    service = controls.service();
  }

  /**
   * Queues the command, and never blocks. Throws if our own page would not have sent that message.
   */
  void run(Page page, JsonObject message) {
    Runnable command = parse(page, message);
    if (page.access != Access.FULL) {
      page.send("notice", new Notice("This link can only look and listen.", true));
    } else if (waiting == MAX_WAITING) {
      page.send("notice", new Notice("The daemon is busy. Try again.", true));
    } else {
      waiting++;
      pool.execute(() -> carryOut(page, command));
    }
  }

  private void carryOut(Page page, Runnable command) {
    try {
      command.run();
    } catch (Failure failure) {
      Transport.NETWORK.execute(() -> failed(page, failure));
    } catch (RuntimeException bug) {
      // Nothing that a page sends may end the daemon.
      LoggerFactory.getLogger(PageCommands.class).error("internal error in a page's command", bug);
    } finally {
      Transport.NETWORK.execute(this::finished);
    }
  }

  private static void failed(Page page, Failure failure) {
    page.send("notice", new Notice(BellRow.shown(failure.getMessage()), true));
    // The user may have moved a slider, which must now go back.
    page.forgetShown();
  }

  private void finished() {
    waiting--;
    room.refreshSoon();
  }

  private Runnable parse(Page page, JsonObject message) {
    String machine = message.get("machine").getAsString();
    String type = message.get("type").getAsString();
    return switch (type) {
      case "mute", "unmute" -> () -> mute(machine, type.equals("mute"));
      case "volume" -> {
        VolumeRequest request =
            VolumeRequest.newBuilder()
                .setAgent(machine)
                .setVolume(Option.parseNumber(message.get("volume").getAsString(), 0, 100))
                .build();
        yield () -> Controls.call(service::setVolume, request);
      }
      case "try" -> {
        String sound = message.get("sound").getAsString();
        // A sound in a machine's subdirectory is played as if that machine had rung.
        String host = sound.substring(0, Math.max(0, sound.lastIndexOf('/')));
        yield () -> play(page, host, Text.lastPart(listed(sound).getName()), "");
      }
      case "assign" -> {
        String sound = message.get("sound").getAsString();
        String name = message.get("name").getAsString();
        yield () -> assign(page, listed(sound), name, machine);
      }
      default -> throw new Failure("no such command");
    };
  }

  private void mute(String machine, boolean muted) {
    if (!machine.isEmpty()) {
      Controls.call(
          service::muteAgent,
          MuteAgentRequest.newBuilder().setAgent(machine).setMuted(muted).build());
    } else if (muted) {
      Controls.call(service::mute, MuteRequest.getDefaultInstance());
    } else {
      Controls.call(service::unmute, UnmuteRequest.getDefaultInstance());
    }
  }

  /** Finds a sound in the list, so that a name from a page is never used as a path. */
  private SoundInfo listed(String name) {
    return controls.sounds().stream()
        .filter(sound -> sound.getName().equals(name))
        .findFirst()
        .orElseThrow(() -> new Failure("There is no sound \"" + name + "\"."));
  }

  private void assign(Page page, SoundInfo sound, String name, String machine) {
    // Assign finds no sound in a machine's subdirectory by name, so it is given the path.
    String source = sound.getName().contains("/") ? sound.getPath() : sound.getName();
    Controls.call(
        service::assign,
        AssignRequest.newBuilder().setName(name).setSound(source).setAgent(machine).build());
    play(
        page,
        AgentName.parse(machine).host(),
        name,
        "Assigned " + sound.getName() + " to " + name + ". ");
  }

  private void play(Page page, String host, String sound, String before) {
    BellEvent sample = BellSink.sample().setClientHost(host).setSound(sound).build();
    controls
        .samples()
        .ring(
            sample,
            outcome -> {
              String text = BellRow.shown(before + "Sample " + BellWords.result(outcome) + ".");
              Transport.NETWORK.execute(() -> page.send("notice", new Notice(text, false)));
            });
  }
}
