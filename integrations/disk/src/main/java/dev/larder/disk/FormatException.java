package dev.larder.disk;

import java.io.IOException;
import java.nio.file.Path;

/** A file was written by a release that this one does not know. It must be left as it is. */
final class FormatException extends IOException {
  private static final long serialVersionUID = 1L;

  FormatException(Path file, String version) {
    super(
        "%s has format version %s, which this release cannot read. It was left untouched: use the release that wrote it, or delete its directory"
            .formatted(file, version));
  }
}
