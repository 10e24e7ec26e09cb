package belfry.soundd.web;

import belfry.common.options.Settings;
import belfry.common.paths.Address;
import belfry.soundd.config.DaemonOptions;
import java.net.URI;
import java.nio.file.Path;
import java.util.Optional;

/** The options of the page. */
record WebSettings(
    Address.Tcp address,
    boolean plaintext,
    Optional<Path> certificate,
    Optional<Path> key,
    Optional<URI> url) {
  static Optional<WebSettings> of(Settings settings) {
    return settings
        .get(DaemonOptions.WEB)
        .map(
            address ->
                new WebSettings(
                    address,
                    settings.isOn(DaemonOptions.PLAINTEXT),
                    settings.get(DaemonOptions.WEB_CERT),
                    settings.get(DaemonOptions.WEB_KEY),
                    settings.get(DaemonOptions.WEB_URL)));
  }
}
