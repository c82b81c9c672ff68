package dev.larder.benchmarks.heap;

import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.Serializable;
import java.util.concurrent.ConcurrentHashMap;
import javax.cache.Cache;
import javax.cache.processor.EntryProcessor;
import org.jspecify.annotations.Nullable;

/** A cache or the map behind one face. A JVM sees only one kind, so the calls are inlined. */
interface Target extends AutoCloseable {
  @Nullable Serializable get(Long key);

  void put(Long key, Serializable value);

  /** Reads by the call that would load an absent key only once. */
  @Nullable Serializable invoke(Long key);

  @Override
  void close();

  static Target open(Subject subject, Setup setup, long maxEntries) {
    if (setup == Setup.CACHEABLE) {
      return SpringTarget.open(subject, maxEntries);
    }
    return switch (subject) {
      case MAP -> new OfMap(new ConcurrentHashMap<>());
      case CAFFEINE_ITSELF -> OfCaffeine.open(setup, maxEntries);
      default -> new OfCache(subject.open(setup, maxEntries));
    };
  }

  record OfCaffeine(com.github.benmanes.caffeine.cache.Cache<Long, Serializable> cache)
      implements Target {
    static Target open(Setup setup, long maxEntries) {
      Caffeine<Object, Object> builder = Caffeine.newBuilder().maximumSize(maxEntries);
      if (setup.counts()) {
        builder.recordStats();
      }
      if (setup == Setup.EXPIRY) {
        builder.expireAfterWrite(Subject.LIFETIME);
      }
      return new OfCaffeine(builder.build());
    }

    @Override
    public @Nullable Serializable get(Long key) {
      return cache.getIfPresent(key);
    }

    @Override
    public void put(Long key, Serializable value) {
      cache.put(key, value);
    }

    @Override
    public @Nullable Serializable invoke(Long key) {
      return cache.get(key, absent -> "value");
    }

    @Override
    public void close() {
      cache.invalidateAll();
    }
  }

  record OfMap(ConcurrentHashMap<Long, Serializable> map) implements Target {
    @Override
    public @Nullable Serializable get(Long key) {
      return map.get(key);
    }

    @Override
    public void put(Long key, Serializable value) {
      map.put(key, value);
    }

    @Override
    public @Nullable Serializable invoke(Long key) {
      return map.computeIfPresent(key, (unused, value) -> value);
    }

    @Override
    public void close() {
      map.clear();
    }
  }

  record OfCache(Cache<Long, Serializable> cache) implements Target {
    private static final EntryProcessor<Long, Serializable, Serializable> READ =
        (entry, arguments) -> entry.getValue();

    @Override
    public @Nullable Serializable get(Long key) {
      return cache.get(key);
    }

    @Override
    public void put(Long key, Serializable value) {
      cache.put(key, value);
    }

    @Override
    public @Nullable Serializable invoke(Long key) {
      return cache.invoke(key, READ);
    }

    @Override
    public void close() {
      cache.getCacheManager().close();
    }
  }
}
