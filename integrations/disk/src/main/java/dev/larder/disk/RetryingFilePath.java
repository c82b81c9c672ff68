package dev.larder.disk;

import java.io.IOException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.h2.store.fs.FilePath;
import org.h2.store.fs.FilePathWrapper;
import org.jspecify.annotations.Nullable;

/** Makes MVStore reach its file through a {@link RetryingChannel}. Public for H2 alone. */
public final class RetryingFilePath extends FilePathWrapper {
  private static final String SCHEME = "larder";

  static {
    FilePath.register(new RetryingFilePath());
  }

  /** Called by H2. */
  public RetryingFilePath() {}

  /** A URI, since H2 would read a backslash in a plain name as a separator. */
  static String nameOf(Path file) {
    return SCHEME + ':' + file.toUri();
  }

  @Override
  public String getScheme() {
    return SCHEME;
  }

  @Override
  public @Nullable FilePath getParent() {
    return null; // MVStore asks only to see that it exists, and opening the file shows that.
  }

  @Override
  public boolean exists() {
    return false; // MVStore asks only to fall back to reading, which would hide a failure.
  }

  @Override
  public FileChannel open(String mode) throws IOException {
    return new RetryingChannel(Path.of(URI.create(name.substring(SCHEME.length() + 1))));
  }
}
