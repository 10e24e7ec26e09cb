package belfry.soundd.web;

import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.bell.AgentName;
import belfry.common.bell.BellSink;
import belfry.common.bell.BellWords;
import belfry.common.options.Option;
import belfry.common.rpc.transport.Transport;
import belfry.v1.AssignRequest;
import belfry.v1.Assignment;
import belfry.v1.BellEvent;
import belfry.v1.CheckSoundRequest;
import belfry.v1.ControlGrpc;
import belfry.v1.MuteAgentRequest;
import belfry.v1.MuteRequest;
import belfry.v1.SoundInfo;
import belfry.v1.UnassignRequest;
import belfry.v1.UnmuteRequest;
import belfry.v1.VolumeRequest;
import com.google.gson.JsonObject;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/**
 * What a page may change, each through the call that bellctl makes for it. It belongs to the
 * network thread, and the commands run in order on a pool.
 */
final class PageCommands {
  static final int MAX_WAITING = 32;

  /** A line for the person at the page, in answer to a command of that type. */
  record Notice(String command, String text, boolean failed) {}

  /** Sends a page its notice. Any thread may call it. */
  private record Answer(Page page, String command) {
    void say(String text, boolean failed) {
      Notice notice = new Notice(command, Text.cut(Text.printable(text)), failed);
      Transport.NETWORK.execute(() -> page.send("notice", notice));
    }
  }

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
    Answer answer = new Answer(page, message.get("type").getAsString());
    Runnable command = parse(answer, message);
    if (page.access != Access.FULL) {
      answer.say("This link can only look and listen.", true);
    } else if (waiting == MAX_WAITING) {
      answer.say("The daemon is busy. Try again.", true);
    } else {
      waiting++;
      pool.execute(() -> carryOut(answer, command));
    }
  }

  private void carryOut(Answer answer, Runnable command) {
    try {
      command.run();
    } catch (Failure failure) {
      answer.say(failure.getMessage(), true);
      // The user may have moved a slider, which must now go back.
      Transport.NETWORK.execute(answer.page()::forgetShown);
    } catch (RuntimeException bug) {
      // Nothing that a page sends may end the daemon.
      LoggerFactory.getLogger(PageCommands.class).error("internal error in a page's command", bug);
    } finally {
      Transport.NETWORK.execute(this::finished);
    }
  }

  private void finished() {
    waiting--;
    room.refreshSoon();
  }

  private Runnable parse(Answer answer, JsonObject message) {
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
      case "dismiss" -> {
        long id = Long.parseUnsignedLong(message.get("id").getAsString(), 16);
        yield () -> Transport.NETWORK.execute(() -> controls.jobs().get().dismiss(machine, id));
      }
      case "try" -> {
        String sound = message.get("sound").getAsString();
        yield () -> trySound(answer, listed(sound));
      }
      case "assign" -> {
        String sound = message.get("sound").getAsString();
        String name = message.get("name").getAsString();
        yield () -> assign(answer, listed(sound), name, machine);
      }
      case "unassign" -> {
        String name = message.get("name").getAsString();
        yield () -> unassign(answer, name, machine);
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
    return controls.sounds().getSoundsList().stream()
        .filter(sound -> sound.getName().equals(name))
        .findFirst()
        .orElseThrow(() -> new Failure("There is no sound \"" + name + "\"."));
  }

  private void trySound(Answer answer, SoundInfo sound) {
    // A sound in a machine's subdirectory is played as if that machine had rung.
    String host = sound.getName().substring(0, Math.max(0, sound.getName().lastIndexOf('/')));
    String name = Text.lastPart(sound.getName());
    Controls.call(
        service::checkSound, CheckSoundRequest.newBuilder().setSound(name).setHost(host).build());
    play(host, name, result -> answer.say(result, false));
  }

  private void assign(Answer answer, SoundInfo sound, String name, String machine) {
    // Assign finds no sound in a machine's subdirectory by name, so it is given the path.
    String source = sound.getName().contains("/") ? sound.getPath() : sound.getName();
    Assignment done =
        Controls.call(
            service::assign,
            AssignRequest.newBuilder().setName(name).setSound(source).setAgent(machine).build());
    String assigned = "Assigned " + sound.getName() + " to " + done.getName() + ". ";
    String note = done.getNote().isEmpty() ? "" : " Note: " + done.getNote() + ".";
    play(
        AgentName.parse(machine).host(),
        done.getName(),
        result -> answer.say(assigned + result + note, false));
  }

  private void unassign(Answer answer, String name, String machine) {
    Controls.call(
        service::unassign, UnassignRequest.newBuilder().setName(name).setAgent(machine).build());
    answer.say(name + " plays what it played before.", false);
  }

  /** {@code next} gets a sentence that says what became of the sample. */
  private void play(String host, String sound, Consumer<String> next) {
    BellEvent sample = BellSink.sample().setClientHost(host).setSound(sound).build();
    controls
        .samples()
        .ring(sample, outcome -> next.accept("Sample " + BellWords.result(outcome) + "."));
  }
}
