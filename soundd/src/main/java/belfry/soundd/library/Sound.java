package belfry.soundd.library;

import belfry.soundd.decode.Decoder;
import belfry.soundd.mix.Clip;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Supplier;

/** Something that can become a clip. */
public sealed interface Sound {
  /** Stands where a theme asks for no sound. */
  Sound DISABLED = new Generated("disabled", () -> new Clip(new short[0], 1));

  /** Unique among sounds; a file's is its path. */
  String key();

  /** What an agent may be told: no directory. */
  String label();

  Clip load(Shaping shaping) throws IOException;

  /** A sound file. */
  record Recorded(Path path) implements Sound {
    @Override
    public String key() {
      return path.toString();
    }

    @Override
    public String label() {
      return String.valueOf(path.getFileName());
    }

    @Override
    public Clip load(Shaping shaping) throws IOException {
      return shaping.apply(Decoder.decode(path));
    }
  }

  /** A sound that the daemon makes. */
  record Generated(String label, String key, Supplier<Clip> maker) implements Sound {
    public Generated(String label, Supplier<Clip> maker) {
      this(label, label, maker);
    }

    @Override
    public Clip load(Shaping shaping) {
      return maker.get();
    }
  }
}
