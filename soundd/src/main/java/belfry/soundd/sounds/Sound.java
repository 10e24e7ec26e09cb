package belfry.soundd.sounds;

import belfry.common.bell.Kind;
import belfry.soundd.mix.Clip;
import belfry.soundd.sounds.decode.Decoder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Supplier;

/** Something that can become a clip. */
public sealed interface Sound {
  /** Stands where a theme asks for no sound. */
  Sound DISABLED = new Generated("disabled", () -> new Clip(new short[0], 1));

  /** A name that is unique among sounds. A file's key is its path. */
  String key();

  /** The key of the sound that this is made from, which is at fault if it cannot be loaded. */
  String origin();

  /** The name that an agent may be told. It never includes a directory. */
  String label();

  Clip load(Shaping shaping) throws IOException;

  /** A sound file. */
  record Recorded(Path path) implements Sound {
    @Override
    public String key() {
      return path.toString();
    }

    @Override
    public String origin() {
      return key();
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
  record Generated(String label, Supplier<Clip> maker) implements Sound {
    @Override
    public String key() {
      return label;
    }

    @Override
    public String origin() {
      return label;
    }

    @Override
    public Clip load(Shaping shaping) {
      return maker.get();
    }
  }

  /**
   * Another sound, at the level that it needs beside those of the other kinds.
   *
   * @param assigned the sounds that stand for kinds in place of the usual ones
   */
  record Balanced(Sound plain, Kind kind, Map<Kind, Sound> assigned, KindBalance balance)
      implements Sound {
    /** This cannot be a file's key, since the path of a file never continues with a slash. */
    @Override
    public String key() {
      return plain.key() + "/" + kind + assigned.values();
    }

    @Override
    public String origin() {
      return plain.key();
    }

    @Override
    public String label() {
      return plain.label();
    }

    @Override
    public Clip load(Shaping shaping) throws IOException {
      return balance.balanced(plain.load(shaping), kind, assigned, shaping);
    }
  }
}
