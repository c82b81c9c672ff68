package dev.larder.disk;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;

/** An open file's path, and the system's key for it, which a file that took its place lacks. */
record FileIdentity(Path path, @Nullable Object key) {
  static FileIdentity of(Path path) throws IOException {
    return new FileIdentity(path, Files.readAttributes(path, BasicFileAttributes.class).fileKey());
  }

  boolean isInPlace() {
    try {
      return equals(of(path));
    } catch (IOException gone) {
      return false;
    }
  }
}
