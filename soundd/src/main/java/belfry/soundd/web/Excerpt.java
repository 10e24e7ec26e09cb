package belfry.soundd.web;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/**
 * The part of a long list that a page shows. The daemon searches the lists and cuts them into
 * parts, because a room's whole list would hold up the sound on the same socket.
 *
 * @param total the length of the whole list
 * @param matching how many of its items the search finds
 * @param first the index among those of the first of {@code rows}
 */
record Excerpt<T>(int total, int matching, int first, int rowsAtOnce, List<T> rows) {
  static final int ROWS = 25;

  record Query(String search, String order, int first) {
    static Query of(JsonObject sent) {
      return new Query(
          sent.get("search").getAsString(),
          sent.get("order").getAsString(),
          sent.get("first").getAsInt());
    }
  }

  static <S, T> Excerpt<T> of(
      List<S> all, Query query, Function<S, String> text, Function<S, T> toRow) {
    String search = query.search().strip().toLowerCase(Locale.ROOT);
    List<S> found =
        all.stream()
            .filter(item -> text.apply(item).toLowerCase(Locale.ROOT).contains(search))
            .toList();
    int first = Math.max(0, Math.min(query.first(), (found.size() - 1) / ROWS * ROWS));
    return new Excerpt<>(
        all.size(),
        found.size(),
        first,
        ROWS,
        found.stream().skip(first).limit(ROWS).map(toRow).toList());
  }
}
