package dev.larder.redis.servers;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;

/** A self-signed certificate. All in one directory trust each other. */
public final class Certificate {
  private final Path certificate;
  private final Path key;
  private final Path trusted;

  /** The name is as in {@code DNS:localhost}. */
  public Certificate(Path directory, String name) {
    String file = name.replace(':', '-');
    certificate = directory.resolve(file + ".pem");
    key = directory.resolve(file + ".key");
    trusted = directory.resolve("trusted.pem");
    String command =
        "openssl req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=%s -addext subjectAltName=%s"
            + " -keyout %s -out %s";
    Programs.run(List.of(command.formatted(file, name, key, certificate).split(" ", -1)));
    try {
      Files.write(
          trusted,
          Files.readAllBytes(certificate),
          StandardOpenOption.CREATE,
          StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public String serverOptions(int port) {
    return "--tls-port %d --tls-cert-file %s --tls-key-file %s --tls-ca-cert-file %s"
        .formatted(port, certificate, key, trusted);
  }

  public String asSettings() {
    return "tls-cert-file " + certificate + " tls-key-file " + key;
  }

  public String asQuery() {
    return "?cacert=" + trusted + "&cert=" + certificate + "&key=" + key;
  }
}
