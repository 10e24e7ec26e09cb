package belfry.agent.jobs.view;

import belfry.agent.act.BellSender;
import belfry.agent.bell.Bell;
import belfry.agent.bell.Pane;
import belfry.agent.bell.Place;
import belfry.agent.bell.SentBell;
import belfry.agent.bell.Sight;
import belfry.agent.bell.Terminal;
import belfry.agent.bell.Tty;
import belfry.agent.bell.Typed;
import belfry.agent.bell.View;
import belfry.agent.jobs.Job;
import belfry.agent.jobs.Notice;
import belfry.agent.jobs.SessionMemory;
import belfry.agent.jobs.State;
import belfry.v1.BellEvent;
import belfry.v1.Fate;
import belfry.v1.HookReport;
import belfry.v1.SavedJob;
import belfry.v1.SavedNotice;
import belfry.v1.SavedPlace;
import belfry.v1.SavedTerminal;
import java.util.List;
import java.util.Optional;

/** Turns a job into the messages of jobs.proto, and back. */
final class SavedForm {
  private SavedForm() {}

  static SavedJob of(Job job) {
    SavedJob.Builder saved =
        SavedJob.newBuilder().setKey(job.key()).setPlace(of(job.place())).setTurn(of(job.turn()));
    job.questions().forEach(question -> saved.addQuestions(of(question)));
    job.session()
        .ifPresent(
            session ->
                saved
                    .setIsSession(true)
                    .setPid(session.pid())
                    .setPidStart(session.pidStart())
                    .setBackground(session.background()));
    return saved.build();
  }

  /** Throws an {@link IllegalArgumentException} for a word that it does not know. */
  static Job restore(SavedJob saved) {
    Place place = restore(saved.getPlace());
    SessionMemory session =
        new SessionMemory(
            saved.getPid(),
            saved.getPidStart(),
            0,
            saved.getBackground(),
            HookReport.getDefaultInstance(),
            0);
    return new Job(
        saved.getKey(),
        place,
        restore(saved.getTurn(), place),
        saved.getQuestionsList().stream().map(question -> restore(question, place)).toList(),
        saved.getIsSession() ? Optional.of(session) : Optional.empty());
  }

  private static SavedNotice of(Notice notice) {
    Bell bell = notice.bell();
    return SavedNotice.newBuilder()
        .setState(notice.state().name())
        .setUnixMillis(notice.epochMillis())
        .setBell(
            BellSender.describe(bell, BellEvent.newBuilder())
                .setTimeNanos(bell.stamp().nanos())
                .setOrigin(bell.origin())
                .setVolume(bell.tone().percent())
                .setSound(bell.sound())
                .setDir(bell.work().dir()))
        .setHook(bell.hook())
        .setOutcome(notice.outcome())
        .setIsOwed(notice.isOwed())
        .setReminders(notice.reminders())
        .build();
  }

  private static Notice restore(SavedNotice saved, Place place) {
    BellEvent event = saved.getBell();
    Bell bell =
        SentBell.of(event, event.getOrigin(), event.getTimeNanos())
            .at(place)
            .reportedAs(saved.getHook());
    // The last agent may have ended while it was still trying to sound this.
    boolean neverSounded = bell.isNews() && saved.getOutcome().getFate() == Fate.FATE_UNSPECIFIED;
    return new Notice(
        State.valueOf(saved.getState()),
        bell,
        saved.getUnixMillis(),
        saved.getOutcome(),
        saved.getIsOwed() || neverSounded,
        saved.getReminders());
  }

  private static SavedPlace of(Place place) {
    SavedPlace.Builder saved =
        SavedPlace.newBuilder()
            .setLabel(place.label())
            .setTty(place.tty().device())
            .setInnerLabel(place.inner().label())
            .setInnerSight(place.inner().sight().name())
            .setIsFar(place.inner().isFar());
    place
        .pane()
        .ifPresent(
            pane ->
                saved
                    .addAllServer(pane.server())
                    .setServerPid(pane.serverPid())
                    .setSession(pane.session())
                    .setWindow(pane.window())
                    .setPane(pane.pane())
                    .setLeader(pane.leader()));
    for (Terminal terminal : place.terminals()) {
      saved.addTerminals(
          SavedTerminal.newBuilder()
              .setPid(terminal.pid())
              .setName(terminal.name())
              .setTab(terminal.tab())
              .setOtherTtys(terminal.otherTtys())
              .setWindow(terminal.view().window())
              .setExact(terminal.view().exact())
              .setSight(terminal.view().sight().name()));
    }
    return saved.build();
  }

  private static Place restore(SavedPlace saved) {
    Pane pane =
        new Pane(
            List.copyOf(saved.getServerList()),
            saved.getServerPid(),
            saved.getSession(),
            saved.getWindow(),
            saved.getPane(),
            saved.getLeader());
    return new Place(
        saved.getLabel(),
        new Tty(saved.getTty()),
        Typed.NO,
        pane.server().isEmpty() ? Optional.empty() : Optional.of(pane),
        saved.getTerminalsList().stream().map(SavedForm::restore).toList(),
        new Place.Inner(
            saved.getInnerLabel(), Sight.valueOf(saved.getInnerSight()), saved.getIsFar()));
  }

  private static Terminal restore(SavedTerminal saved) {
    View view = new View(saved.getWindow(), saved.getExact(), Sight.valueOf(saved.getSight()));
    return new Terminal(
        saved.getPid(), saved.getName(), saved.getTab(), saved.getOtherTtys(), false, view);
  }
}
