package belfry.soundd.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.paths.Address;
import belfry.soundd.web.server.HttpServer;
import belfry.soundd.web.server.Response;
import belfry.soundd.web.server.WebRequest;
import belfry.v1.DaemonStatus;
import belfry.v1.FateCount;
import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.expositionformats.ExpositionFormatWriter;
import io.prometheus.metrics.expositionformats.ExpositionFormats;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

/** Serves the daemon's counts to Prometheus. They name the paired agents, and no program. */
public final class Metrics implements AutoCloseable {
  private final PrometheusRegistry registry = new PrometheusRegistry();
  private final Supplier<DaemonStatus> status;
  private final ExpositionFormats formats = ExpositionFormats.init();
  private final HttpServer server;

  public Metrics(
      Address.Tcp address,
      Supplier<DaemonStatus> status,
      Supplier<Map<String, Boolean>> presence,
      Clock clock) {
    this.status = status;
    CounterWithCallback.builder()
        .name("belfry_bells")
        .help("Bells, by what became of them")
        .labelNames("fate")
        .callback(this::reportFates)
        .register(registry);
    counter("belfry_cache_hits", "Bells whose clip was in the cache", DaemonStatus::getCacheHits);
    counter(
        "belfry_cache_misses", "Bells whose clip had to be decoded", DaemonStatus::getCacheMisses);
    counter(
        "belfry_underruns", "Times the output ran dry during a sound", DaemonStatus::getUnderruns);
    gauge("belfry_cache_bytes", "Samples in the cache", DaemonStatus::getCacheBytes);
    gauge("belfry_agents", "Connected agents", DaemonStatus::getAgents);
    GaugeWithCallback.builder()
        .name("belfry_agent_up")
        .help("1 while that paired agent is connected")
        .labelNames("agent")
        .callback(report -> presence.get().forEach((name, up) -> report.call(up ? 1 : 0, name)))
        .register(registry);
    gauge("belfry_output_up", "1 while the output works", now -> now.getOutput().isEmpty() ? 0 : 1);
    try {
      server = new HttpServer(address.resolve(), this::page, clock);
    } catch (IOException e) {
      throw Failure.of("cannot serve metrics on " + address, e);
    }
  }

  @Override
  public void close() {
    server.close();
  }

  private void reportFates(CounterWithCallback.Callback report) {
    for (FateCount bells : status.get().getBellsList()) {
      report.call((double) bells.getCount(), Text.label(bells.getFate()));
    }
  }

  private void counter(String name, String help, ToLongFunction<DaemonStatus> value) {
    CounterWithCallback.builder()
        .name(name)
        .help(help)
        .callback(report -> report.call((double) value.applyAsLong(status.get())))
        .register(registry);
  }

  private void gauge(String name, String help, ToLongFunction<DaemonStatus> value) {
    GaugeWithCallback.builder()
        .name(name)
        .help(help)
        .callback(report -> report.call((double) value.applyAsLong(status.get())))
        .register(registry);
  }

  private Response page(WebRequest request) throws IOException {
    String path = request.path();
    if (path.startsWith("/metrics")) {
      ExpositionFormatWriter writer = formats.findWriter(request.headers().get("accept"));
      ByteArrayOutputStream body = new ByteArrayOutputStream();
      writer.write(body, registry.scrape());
      return Response.of(Response.OK, writer.getContentType(), body.toByteArray());
    }
    boolean known = path.equals("/") || path.equals("/-/healthy");
    return Response.of(
        known ? Response.OK : Response.NOT_FOUND,
        "text/plain",
        "The metrics are at /metrics.\n".getBytes(UTF_8));
  }
}
