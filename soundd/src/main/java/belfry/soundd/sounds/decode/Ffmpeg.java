package belfry.soundd.sounds.decode;

import belfry.common.Programs;
import belfry.common.paths.UserPaths;
import belfry.soundd.mix.Clip;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The ffmpeg program, for the formats that the libraries lack. */
final class Ffmpeg {
  private static final int TIMEOUT_MILLIS = 20_000;

  /**
   * The formats that ffmpeg may read. Playlists are left out, since they could name other files or
   * hosts.
   */
  private static final String FORMATS =
      "aac,ac3,aiff,amr,ape,asf,avi,eac3,flv,matroska,mov,mp3,mpc,mpc8,mpeg,mpegts,ogg,tta,wav,wv";

  private Ffmpeg() {}

  static boolean isInstalled() {
    return UserPaths.program("ffmpeg").isPresent();
  }

  /**
   * Returns the file's sound as an AU file. A sound that is too long is cut a second past the
   * limit, so that the caller can tell.
   */
  static byte[] convert(Path path) throws IOException {
    int seconds = ClipBuilder.MAX_SECONDS + 1;
    List<String> command =
        new ArrayList<>(
            List.of(
                "ffmpeg",
                "-nostdin",
                "-protocol_whitelist",
                "file",
                "-format_whitelist",
                FORMATS,
                "-i",
                "file:" + path));
    command.addAll(
        List.of(
            ("-vn -t "
                    + seconds
                    + " -af aformat=channel_layouts=mono|stereo -ar "
                    + Clip.RATE
                    + " -c:a pcm_s16be -f au -")
                .split(" ")));
    return Programs.run(
        Programs.builder(command), new byte[0], 4 * seconds * Clip.RATE, TIMEOUT_MILLIS);
  }
}
