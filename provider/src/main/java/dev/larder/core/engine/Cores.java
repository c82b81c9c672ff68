package dev.larder.core.engine;

import static java.util.Objects.requireNonNull;

import dev.larder.core.LruCache;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/** The provider's way to an {@link LruCache} and its {@link Entries}, which is not public API. */
public abstract class Cores {
  private static volatile @Nullable Cores instance;

  /** Is called once, by {@link LruCache}. */
  @SuppressWarnings("StaticAssignmentInConstructor") // That is how it hands its access over.
  protected Cores() {
    instance = this;
  }

  public static Cores get() {
    try {
      MethodHandles.lookup().ensureInitialized(LruCache.class);
    } catch (IllegalAccessException e) {
      throw new LinkageError("LruCache is public", e);
    }
    return requireNonNull(instance);
  }

  public abstract <K, V> LruCache<K, V> open(Blueprint<K, V> blueprint, Face<K, V> face);

  public abstract <K, V> Entries<K, V> entriesOf(LruCache<K, V> cache);
}
