package dev.larder.stress.lincheck;

import dev.larder.jcache.LarderCache;
import dev.larder.jcache.LarderConfiguration;
import javax.cache.Cache;
import javax.cache.CacheManager;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;

/** JCache's single-key operations. Lincheck makes a new instance for each run of a scenario. */
@Param(name = "key", gen = IntGen.class, conf = Keys.RANGE)
@Param(name = "value", gen = IntGen.class, conf = "1:3")
public abstract class JCacheOperations {
  private static final CacheManager MANAGER = Managers.unguarded();

  final Cache<String, Integer> cache;

  JCacheOperations(LarderConfiguration<String, Integer> configuration) {
    MANAGER.destroyCache("lincheck");
    cache = MANAGER.createCache("lincheck", configuration);
  }

  @Operation
  public Integer get(@Param(name = "key") int key) {
    return cache.get(Keys.of(key));
  }

  @Operation
  public boolean containsKey(@Param(name = "key") int key) {
    return cache.containsKey(Keys.of(key));
  }

  @Operation
  public void put(@Param(name = "key") int key, @Param(name = "value") int value) {
    cache.put(Keys.of(key), value);
  }

  @Operation
  public Integer getAndPut(@Param(name = "key") int key, @Param(name = "value") int value) {
    return cache.getAndPut(Keys.of(key), value);
  }

  @Operation
  public boolean putIfAbsent(@Param(name = "key") int key, @Param(name = "value") int value) {
    return cache.putIfAbsent(Keys.of(key), value);
  }

  @Operation
  public boolean remove(@Param(name = "key") int key) {
    return cache.remove(Keys.of(key));
  }

  @Operation
  public boolean removeIfEqual(@Param(name = "key") int key, @Param(name = "value") int expected) {
    return cache.remove(Keys.of(key), expected);
  }

  @Operation
  public Integer getAndRemove(@Param(name = "key") int key) {
    return cache.getAndRemove(Keys.of(key));
  }

  @Operation
  public boolean replace(@Param(name = "key") int key, @Param(name = "value") int value) {
    return cache.replace(Keys.of(key), value);
  }

  @Operation
  public boolean replaceIfEqual(
      @Param(name = "key") int key,
      @Param(name = "value") int expected,
      @Param(name = "value") int value) {
    return cache.replace(Keys.of(key), expected, value);
  }

  @Operation
  public Integer getAndReplace(@Param(name = "key") int key, @Param(name = "value") int value) {
    return cache.getAndReplace(Keys.of(key), value);
  }

  @Operation
  public int increment(@Param(name = "key") int key) {
    return cache.invoke(
        Keys.of(key),
        (entry, unused) -> {
          Integer old = entry.getValue();
          entry.setValue(old == null ? 1 : old + 1);
          return entry.getValue();
        });
  }

  void checkSize() {
    long size = cache.unwrap(LarderCache.class).size();
    if (size != Keys.ALL.stream().filter(cache::containsKey).count()) {
      throw new IllegalStateException("The size is " + size);
    }
  }
}
