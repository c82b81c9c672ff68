package dev.larder.core.log;

import static java.util.concurrent.TimeUnit.MINUTES;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One kind of trouble, which may occur on every call but is worth saying only now and then. */
public final class Warning {
  private static final long FOR_GOOD = Long.MAX_VALUE;

  private final Class<?> author;
  private final long quietNanos;
  private boolean said;
  private long saidAt;

  private Warning(Class<?> author, long quietNanos) {
    this.author = author;
    this.quietNanos = quietNanos;
  }

  /** For trouble that lasts until the application is changed. */
  public static Warning once(Class<?> author) {
    return new Warning(author, FOR_GOOD);
  }

  /** For trouble that comes and goes. */
  public static Warning everyMinute(Class<?> author) {
    return new Warning(author, MINUTES.toNanos(1));
  }

  /** Logs a warning, or a debug message if the last warning was too recent. */
  public void say(Supplier<String> message, @Nullable Throwable cause) {
    System.Logger.Level level =
        takeTurn() ? System.Logger.Level.WARNING : System.Logger.Level.DEBUG;
    System.getLogger(author.getName()).log(level, message, cause);
  }

  private synchronized boolean takeTurn() {
    long now = System.nanoTime();
    if (said && now - saidAt < quietNanos) {
      return false;
    }
    said = true;
    saidAt = now;
    return true;
  }
}
