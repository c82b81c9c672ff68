package dev.larder.stress.lincheck;

import dev.larder.jcache.LarderCache;
import dev.larder.jcache.LarderConfiguration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import javax.cache.CacheManager;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;

/**
 * A cache that reads and writes through. Whether a load was kept cannot be seen from outside, so
 * with its source it must behave as that source alone would: no load may bring an old value back.
 */
@Param(name = "key", gen = IntGen.class, conf = Keys.RANGE)
@Param(name = "value", gen = IntGen.class, conf = "1:3")
public class LoadingJCache {
  private static final CacheManager MANAGER = Managers.unguarded();

  private final Witness source = new Witness();
  private final LarderCache<String, Integer> cache;

  public LoadingJCache() {
    MANAGER.destroyCache("loading");
    var configuration =
        new LarderConfiguration<String, Integer>()
            .setStoreByValue(false)
            .setMaxEntries(10)
            .setCacheLoaderFactory(() -> source)
            .setReadThrough(true)
            .setCacheWriterFactory(() -> source)
            .setWriteThrough(true);
    cache = (LarderCache<String, Integer>) MANAGER.createCache("loading", configuration);
  }

  @Operation
  public int get(@Param(name = "key") int key) {
    return cache.get(Keys.of(key));
  }

  @Operation
  public int getAll(@Param(name = "key") int key) {
    return cache.getAll(Set.of(Keys.of(key))).get(Keys.of(key));
  }

  @Operation
  public int getAsync(@Param(name = "key") int key) {
    return cache
        .getAsync(Keys.of(key), same -> CompletableFuture.completedFuture(source.load(same)))
        .join();
  }

  @Operation
  public void put(@Param(name = "key") int key, @Param(name = "value") int value) {
    cache.put(Keys.of(key), value);
  }

  @Operation
  public void remove(@Param(name = "key") int key) {
    cache.remove(Keys.of(key));
  }

  @Operation
  public int increment(@Param(name = "key") int key) {
    return cache.invoke(
        Keys.of(key),
        (entry, unused) -> {
          entry.setValue(entry.getValue() + 1);
          return entry.getValue();
        });
  }

  /** The source alone. */
  public static final class Source {
    private final Map<Integer, Integer> rows = new HashMap<>();

    public int get(int key) {
      return rows.getOrDefault(key, Model.LOADED);
    }

    public int getAll(int key) {
      return get(key);
    }

    public int getAsync(int key) {
      return get(key);
    }

    public void put(int key, int value) {
      rows.put(key, value);
    }

    public void remove(int key) {
      rows.remove(key);
    }

    public int increment(int key) {
      rows.put(key, get(key) + 1);
      return get(key);
    }
  }
}
