package belfry.soundd.esd;

import belfry.soundd.mix.Clip;
import belfry.soundd.mix.StreamTrack;
import belfry.soundd.sounds.decode.ClipBuilder;
import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;

/**
 * One client's conversation. EsounD has no error reply, so a refusal is a {@link
 * ProtocolException}.
 */
final class EsdSession {
  private static final int LOCK = 1;
  private static final int UNLOCK = 2;
  private static final int STREAM_PLAY = 3;
  private static final int RECORD = 4;
  private static final int MONITOR = 5;
  private static final int SAMPLE_CACHE = 6;
  private static final int SAMPLE_FREE = 7;
  private static final int SAMPLE_PLAY = 8;
  private static final int SAMPLE_LOOP = 9;
  private static final int SAMPLE_STOP = 10;
  private static final int STANDBY = 12;
  private static final int RESUME = 13;
  private static final int SAMPLE_ID = 14;
  private static final int FILTER = 15;
  private static final int SERVER_INFO = 16;
  private static final int ALL_INFO = 17;
  private static final int STREAM_PAN = 20;
  private static final int SAMPLE_PAN = 21;
  private static final int STANDBY_MODE = 22;
  private static final int LATENCY = 23;

  private static final int STEREO_16 = 0x21;
  private static final int ON_STANDBY = 1;
  private static final int RUNNING = 3;

  /** EsounD counts latency in frames at 44.1 kHz. */
  private static final int LATENCY_FRAMES = StreamTrack.CAPACITY_FRAMES * 44_100 / Clip.RATE;

  private final EsdWire wire;
  private final EsdSounds sounds;
  private final byte[] cookie;
  private final LongConsumer sleep;

  EsdSession(EsdWire wire, EsdSounds sounds, byte[] cookie, LongConsumer sleep) {
    this.wire = wire;
    this.sounds = sounds;
    this.cookie = cookie;
    this.sleep = sleep;
  }

  /** Reads and answers the greeting, which some later requests repeat. */
  void authenticate() throws IOException {
    boolean right = wire.readCredentials(cookie);
    wire.write(right ? 1 : 0);
    wire.flush();
    if (!right) {
      throw new ProtocolException("its cookie is not the one in our ~/.esd_auth");
    }
  }

  /** Ends with an {@link EOFException} when the client leaves. */
  void serve() throws IOException {
    while (true) {
      handle(wire.readInt());
      wire.flush();
    }
  }

  private void handle(int opcode) throws IOException {
    switch (opcode) {
      case LOCK, UNLOCK -> {
        authenticate();
        // We decline to unlock, since that would admit clients without the cookie.
        wire.write(opcode == LOCK ? 1 : 0);
      }
      case STANDBY, RESUME -> {
        authenticate();
        sounds.setStandby(opcode == STANDBY);
        wire.write(1);
      }
      case STREAM_PLAY -> playStream();
      case SAMPLE_CACHE -> cacheSample();
      case SAMPLE_FREE -> echoId(sounds::freeSample);
      case SAMPLE_PLAY, SAMPLE_LOOP -> echoId(id -> sounds.playSample(id, opcode == SAMPLE_LOOP));
      case SAMPLE_STOP -> echoId(sounds::stopLooping);
      case SAMPLE_ID -> wire.write(sounds.sampleId(wire.readName()));
      case STREAM_PAN, SAMPLE_PAN ->
          wire.write(
              sounds.pan(wire.readInt(), opcode == SAMPLE_PAN, wire.readInt(), wire.readInt())
                  ? 1
                  : 0);
      case SERVER_INFO, ALL_INFO -> describe(opcode == ALL_INFO);
      case STANDBY_MODE -> {
        wire.readInt();
        wire.write(sounds.isOnStandby() ? ON_STANDBY : RUNNING);
      }
      case LATENCY -> wire.write(LATENCY_FRAMES);
      case RECORD, MONITOR, FILTER ->
          throw new ProtocolException("recording, monitoring and filters are not offered");
      default -> throw new ProtocolException("request " + opcode + " is not offered");
    }
  }

  private void echoId(IntConsumer action) throws IOException {
    int id = wire.readInt();
    action.accept(id);
    wire.write(id);
  }

  private void playStream() throws IOException {
    PcmFormat format = wire.readFormat();
    EsdSound stream = sounds.addStream(wire.readName(), format);
    StreamPlayer player = new StreamPlayer(sounds, stream, sleep);
    try {
      format.convert(wire.in, Long.MAX_VALUE, player);
    } finally {
      player.finish();
      sounds.remove(stream);
    }
  }

  private void cacheSample() throws IOException {
    PcmFormat format = wire.readFormat();
    int bytes = wire.readInt();
    if (format.clipBytes(bytes) > 2L * ClipBuilder.MAX_SECONDS * Clip.RATE * format.channels()) {
      throw new ProtocolException("a sample is limited to " + ClipBuilder.MAX_SECONDS + " s");
    }
    EsdSound sample = sounds.addSample(wire.readName(), format, bytes);
    try {
      wire.write(sample.id);
      wire.flush();
      ClipBuilder clip = new ClipBuilder(format.channels());
      if (format.convert(wire.in, bytes, clip) < bytes) {
        throw new EOFException();
      }
      sounds.complete(sample, clip.build());
    } catch (IOException e) {
      sounds.remove(sample);
      throw e;
    }
    wire.write(sample.id);
  }

  private void describe(boolean everything) throws IOException {
    wire.readInt();
    wire.write(0, Clip.RATE, STEREO_16);
    if (everything) {
      list(sounds.players(), false);
      list(sounds.samples(), true);
    }
  }

  /** A whole record with id 0 closes the list. */
  private void list(List<EsdSounds.Listing> listings, boolean withLength) throws IOException {
    List<EsdSounds.Listing> closed = new ArrayList<>(listings);
    closed.add(new EsdSounds.Listing(0, "", 0, 0, 0, 0, 0));
    for (EsdSounds.Listing listing : closed) {
      wire.write(listing.id());
      wire.writeName(listing.name());
      wire.write(listing.rate(), listing.left(), listing.right(), listing.format());
      if (withLength) {
        wire.write(listing.bytes());
      }
    }
  }
}
