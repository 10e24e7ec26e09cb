package belfry.soundd.web.server;

import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpRequest;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/**
 * An HTTP request, without its body.
 *
 * @param path without the query
 * @param headers the first value of each, by its name in lower case
 */
public record WebRequest(String method, String path, Map<String, String> headers) {
  static WebRequest of(HttpRequest request) {
    Map<String, String> headers = new HashMap<>();
    for (Map.Entry<String, String> header : request.headers()) {
      headers.putIfAbsent(header.getKey().toLowerCase(Locale.ROOT), header.getValue());
    }
    return new WebRequest(
        request.method().name(), request.uri().replaceFirst("\\?.*", ""), headers);
  }
}
