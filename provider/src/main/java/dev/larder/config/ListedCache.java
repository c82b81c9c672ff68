package dev.larder.config;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cache that a peer's file lists, and so exists from the start: the part of its description that
 * is JCache's configuration and not one of Larder's settings.
 */
public record ListedCache(
    String name,
    String where,
    Class<?> keyType,
    Class<?> valueType,
    Source loader,
    Source writer,
    List<Listener> listeners,
    @Nullable Lifetimes lifetimes) {

  /** A class of the application's, and where it was named. */
  public record Named(Class<?> type, String where) {}

  /** A loader or writer. It may be there for {@code loadAll} alone, with read-through off. */
  public record Source(@Nullable Named named, boolean through) {
    static final Source NONE = new Source(null, false);
  }

  /** One of JCache's listeners. */
  public record Listener(
      Named named, @Nullable Named filter, boolean oldValueRequired, boolean synchronous) {}

  /** The three answers of a JCache expiry policy, where null leaves an entry's end as it is. */
  public record Lifetimes(Duration creation, @Nullable Duration update, @Nullable Duration access) {
    public static final Duration ETERNAL = Duration.ofNanos(Long.MAX_VALUE);
  }

  ListedCache(String name, String where, Class<?> keyType, Class<?> valueType) {
    this(name, where, keyType, valueType, Source.NONE, Source.NONE, List.of(), null);
  }
}
