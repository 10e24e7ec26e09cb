package belfry.soundd.service;

import belfry.common.Address;
import belfry.common.Failure;
import belfry.common.Text;
import belfry.v1.DaemonStatus;
import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.exporter.httpserver.HTTPServer;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

/** Serves the daemon's counts to Prometheus. They hold no name or title. */
public final class Metrics implements AutoCloseable {
  private final PrometheusRegistry registry = new PrometheusRegistry();
  private final Supplier<DaemonStatus> status;
  private final HTTPServer server;

  public Metrics(Address.Tcp address, Supplier<DaemonStatus> status) {
    this.status = status;
    CounterWithCallback.builder()
        .name("belfry_bells")
        .help("Bells, by what became of them")
        .labelNames("fate")
        .callback(
            report ->
                status
                    .get()
                    .getBellsList()
                    .forEach(
                        bells ->
                            report.call((double) bells.getCount(), Text.label(bells.getFate()))))
        .register(registry);
    counter("belfry_cache_hits", "Bells whose clip was in the cache", DaemonStatus::getCacheHits);
    counter(
        "belfry_cache_misses", "Bells whose clip had to be decoded", DaemonStatus::getCacheMisses);
    counter(
        "belfry_underruns", "Times the output ran dry during a sound", DaemonStatus::getUnderruns);
    gauge("belfry_cache_bytes", "Samples in the cache", DaemonStatus::getCacheBytes);
    gauge("belfry_agents", "Connected agents", DaemonStatus::getAgents);
    gauge("belfry_output_up", "1 while the output works", now -> now.getOutput().isEmpty() ? 0 : 1);
    try {
      InetSocketAddress socket = address.resolve();
      server =
          HTTPServer.builder()
              .inetAddress(socket.getAddress())
              .port(socket.getPort())
              .registry(registry)
              .buildAndStart();
    } catch (IOException e) {
      throw Failure.of("cannot serve metrics on " + address, e);
    }
  }

  @Override
  public void close() {
    server.close();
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
}
