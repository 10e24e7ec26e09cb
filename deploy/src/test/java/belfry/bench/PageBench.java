package belfry.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.rig.Await;
import belfry.rig.Browser;
import belfry.rig.RawAgent;
import belfry.rig.Rig;
import belfry.rig.SoundServer;
import belfry.rig.Stand;
import belfry.v1.BellEvent;
import com.google.gson.JsonParser;
import com.sun.net.httpserver.HttpServer;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/**
 * From a bell to its first sample out of Chromium, beside a bare page that plays whatever it is
 * sent.
 */
final class PageBench {
  private static final int BELLS = Integer.getInteger("bells", 20);
  private static final int FRAMES = 1920;

  /** It rests after a bell as ours does. */
  private static final String BARE_PAGE =
      """
      <button>Listen</button><script>
      document.querySelector("button").onclick = async () => {
        const context = new AudioContext({sampleRate: 48000});
        const stream = (await fetch("sound")).body.getReader();
        document.body.append("Bells sound here");
        for (let rest; ; ) {
          const samples = new Int16Array((await stream.read()).value.buffer);
          const buffer = context.createBuffer(1, samples.length, 48000);
          buffer.getChannelData(0).set(Float32Array.from(samples, (sample) => sample / 32768));
          const source = new AudioBufferSourceNode(context, {buffer});
          source.connect(context.destination);
          source.start();
          context.resume();
          clearTimeout(rest);
          rest = setTimeout(() => context.suspend(), 2000);
        }
      };
      </script>""";

  private PageBench() {}

  static void run() {
    Report.heading("Ring to first sample out of Chromium, " + BELLS + " bells each (ms)");
    try (Stand stand = new Stand(SoundServer.PULSEAUDIO)) {
      Rig rig = stand.rig;
      rig.xvfb();
      String bells = "127.0.0.1:" + Rig.freePort();
      rig.soundd("--listen", bells, "--web", "127.0.0.1:" + Rig.freePort());
      new Browser(rig, Browser.Make.CHROMIUM)
          .listen(
              JsonParser.parseString(rig.run("bellctl", "web", "--json"))
                  .getAsJsonObject()
                  .get("url")
                  .getAsString());
      RawAgent agent = rig.own(RawAgent.plain(bells, "bench"));
      List<Runnable> ringers =
          List.of(
              barePage(rig), () -> agent.ring(BellEvent.newBuilder().setClientClass(Stand.CLASS)));
      measure("soon after a bell", stand, ringers, 250);
      measure("from rest", stand, ringers, 1500);
    }
  }

  private static void measure(String when, Stand stand, List<Runnable> ringers, int pauseMillis) {
    Random random = new Random(1);
    List<List<Stand.Timed>> timings = List.of(new ArrayList<>(), new ArrayList<>());
    for (int i = 0; i < 2 * BELLS; i++) {
      Await.pace(pauseMillis + random.nextInt(43));
      timings.get(i % 2).add(stand.time(ringers.get(i % 2)));
    }
    Samples bare = DelayBench.delays(timings.get(0));
    Samples ours = DelayBench.delays(timings.get(1));
    Report.line(
        "%s: bare page %.1f, Belfry %.1f, unheard %d and %d",
        when, bare.median(), ours.median(), bare.missed(), ours.missed());
    Report.atMost("beyond the bare page, " + when, ours.median() - bare.median(), 25, "ms");
  }

  /** Returns what sends it a tone. */
  private static Runnable barePage(Rig rig) {
    System.setProperty("sun.net.httpserver.nodelay", "true");
    HttpServer server =
        Rig.unchecked(
            () -> HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0));
    CompletableFuture<OutputStream> stream = new CompletableFuture<>();
    server.createContext(
        "/",
        exchange -> {
          boolean isSound = exchange.getRequestURI().getPath().equals("/sound");
          exchange
              .getResponseHeaders()
              .set("Content-Type", isSound ? "application/octet-stream" : "text/html");
          exchange.sendResponseHeaders(200, 0);
          if (isSound) {
            exchange.getResponseBody().flush();
            stream.complete(exchange.getResponseBody());
          } else {
            exchange.getResponseBody().write(BARE_PAGE.getBytes(UTF_8));
            exchange.close();
          }
        });
    server.start();
    rig.own(() -> server.stop(0));
    new Browser(rig, Browser.Make.CHROMIUM)
        .listen("http://127.0.0.1:" + server.getAddress().getPort());
    ByteBuffer tone = ByteBuffer.allocate(2 * FRAMES).order(ByteOrder.LITTLE_ENDIAN);
    IntStream.range(0, FRAMES)
        .forEach(i -> tone.putShort((short) (16_000 * Math.sin(2 * Math.PI * i / 48))));
    return () ->
        Rig.unchecked(
            () -> {
              stream.join().write(tone.array());
              stream.join().flush();
              return null;
            });
  }
}
