package belfry.soundd.web;

import com.google.gson.Gson;
import java.util.Map;

/** A text message for a page, already encoded. link.js lists the types and their bodies. */
record PageMessage(String type, String json) {
  private static final Gson JSON = new Gson();

  static PageMessage of(String type, Object body) {
    return new PageMessage(type, JSON.toJson(Map.of("type", type, "body", body)));
  }
}
