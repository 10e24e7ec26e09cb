package belfry.soundd.web;

import belfry.common.Clock;
import belfry.common.posix.Posix;
import belfry.soundd.web.server.WebSocket;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads one page's messages, on the network thread. The first must hold a link's secret. Anything
 * that our own page would not send makes it throw, which ends the connection.
 */
final class PageSocket implements WebSocket.Listener {
  // WebSocket close codes, which link.js knows too.
  static final int WRONG_SECRET = 4001;
  static final int TOO_MANY = 4002;

  private record Welcome(String host, boolean full, long unixMillis) {}

  private final WebSocket socket;
  private final OpenPages pages;
  private final BellFeed bells;
  private final JobFeed jobs;
  private final RoomFeed room;
  private final PageCommands commands;
  private final Clock clock;
  private @Nullable Page page;

  PageSocket(
      WebSocket socket,
      OpenPages pages,
      BellFeed bells,
      JobFeed jobs,
      RoomFeed room,
      PageCommands commands,
      Clock clock) {
    this.socket = socket;
    this.pages = pages;
    this.bells = bells;
    this.jobs = jobs;
    this.room = room;
    this.commands = commands;
    this.clock = clock;
  }

  @Override
  public void received(String text) {
    JsonObject message = JsonParser.parseString(text).getAsJsonObject();
    if (page == null) {
      admit(message.get("secret").getAsString());
    } else {
      obey(page, message);
    }
  }

  @Override
  public void closed() {
    if (page != null) {
      page.closed();
      pages.remove(page);
      bells.stopIfUnwatched();
      room.refreshSoon();
    }
  }

  private void admit(String secret) {
    Optional<Access> access = pages.accessBy(secret);
    if (access.isEmpty()) {
      socket.close(WRONG_SECRET);
      return;
    }
    Page admitted = new Page(socket, access.get(), secret, clock);
    if (!pages.add(admitted)) {
      socket.close(TOO_MANY);
      return;
    }
    page = admitted;
    socket.keepOpen();
    admitted.beat();
    admitted.send(
        "welcome",
        new Welcome(Posix.hostName(), admitted.access == Access.FULL, clock.epochMillis()));
    bells.welcome(admitted);
    jobs.refreshSoon();
  }

  private void obey(Page from, JsonObject message) {
    switch (message.get("type").getAsString()) {
      case "beat" -> from.answeredBeat(message.get("stamp").getAsLong());
      case "playing" -> playing(from, message.get("stamp").getAsLong());
      case "listen" -> listen(from, message.get("on").getAsBoolean());
      case "show" -> show(from, message);
      case "hide" -> from.setView(Optional.empty());
      default -> commands.run(from, message);
    }
  }

  private void playing(Page from, long stamp) {
    from.answeredSound(stamp);
    pages.confirm(from, stamp);
  }

  private void listen(Page from, boolean on) {
    pages.setListening(from, on);
    from.send("listening", on);
    room.refreshSoon();
  }

  private void show(Page from, JsonObject message) {
    boolean wasHidden = from.view().isEmpty();
    from.setView(
        Optional.of(
            new RoomFeed.View(
                Excerpt.Query.of(message.getAsJsonObject("machines")),
                Excerpt.Query.of(message.getAsJsonObject("assignments")),
                Excerpt.Query.of(message.getAsJsonObject("sounds")))));
    if (wasHidden) {
      room.refreshAllSoon();
    } else {
      room.refreshSoon();
    }
  }
}
