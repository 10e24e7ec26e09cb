package belfry.agent.jobs.view;

import belfry.agent.bell.Tty;
import belfry.agent.identify.process.ProcessTable;
import belfry.agent.jobs.Job;
import belfry.agent.jobs.Jobs;
import belfry.agent.jobs.SessionMemory;
import belfry.common.Clock;
import belfry.common.Failure;
import belfry.v1.SavedJobs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Keeps the jobs in the runtime directory, so that they outlast a restart of the agent. */
public final class JobsFile implements AutoCloseable {
  private final String name;
  private final ProcessTable processes;
  private final Clock clock;
  private final LatestValue<List<Job>> file = new LatestValue<>(this::write);
  private @Nullable List<Job> latest;

  public JobsFile(String seatName, ProcessTable processes, Clock clock) {
    this.processes = processes;
    this.clock = clock;
    name = "jobs-" + seatName;
  }

  /** The jobs that the last agent left, without what has ended since. It blocks. */
  public List<Job> read() {
    try {
      if (!Files.exists(RuntimeFiles.path(name))) {
        return List.of();
      }
      SavedJobs saved = SavedJobs.parseFrom(Files.readAllBytes(RuntimeFiles.path(name)));
      return saved.getJobsList().stream()
          .map(SavedForm::restore)
          .filter(job -> isStillOpen(job.place().tty(), saved.getUnixMillis()))
          .map(job -> job.session().filter(this::hasEnded).isPresent() ? job.orphaned() : job)
          .toList();
    } catch (IOException | IllegalArgumentException | Failure e) {
      LoggerFactory.getLogger(JobsFile.class)
          .warn("cannot read the last agent's jobs in {}: {}", name, Failure.reason(e));
      return List.of();
    }
  }

  /** A window's id means nothing on the next display, so a job with no other place is not kept. */
  public void follow(Jobs jobs) {
    latest = jobs.all().stream().filter(job -> !job.place().isOnlyAWindow()).toList();
    file.offer(latest);
  }

  @Override
  public void close() {
    if (latest != null) {
      file.writeNow(latest);
    }
  }

  private void write(List<Job> jobs) {
    SavedJobs.Builder saved = SavedJobs.newBuilder().setUnixMillis(clock.epochMillis());
    jobs.forEach(job -> saved.addJobs(SavedForm.of(job)));
    RuntimeFiles.write(name, saved.build().toByteArray());
  }

  private boolean hasEnded(SessionMemory session) {
    return session.pid() != 0 && processes.stat(session.pid()).start() != session.pidStart();
  }

  /** A tty's number is used again, so one that was made after the file is another. */
  private static boolean isStillOpen(Tty tty, long savedMillis) {
    try {
      return !tty.isPseudo()
          || ((FileTime) Files.getAttribute(Path.of(tty.path()), "unix:ctime")).toMillis()
              <= savedMillis;
    } catch (IOException closed) {
      return false;
    }
  }
}
