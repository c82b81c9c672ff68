package dev.larder.benchmarks.redis;

import dev.larder.jcache.LarderCachingProvider;
import java.io.Serializable;
import java.math.BigDecimal;
import java.net.URI;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.Properties;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.configuration.MutableConfiguration;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.redisson.config.Config;
import org.redisson.jcache.JCachingProvider;
import org.redisson.jcache.configuration.RedissonConfiguration;

/** One thread's operations through {@code javax.cache}, with each provider's default settings. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up.
public class RedisBenchmark {
  private static final int KEYS = 1024;

  @Param({"larder", "redisson"})
  public String provider;

  @Param({"text", "order"})
  public String value;

  /** Given by {@link RedisComparison}, which starts the server. */
  @Param("unset")
  public String uri;

  private final String[] present = keys("present-");
  private final String[] absent = keys("absent-");
  private Cache<String, Object> cache;
  private Object payload;
  private int next;

  @Setup
  public void open(BenchmarkParams run) {
    cache = provider.equals("larder") ? larder(run.getBenchmark().endsWith("farHit")) : redisson();
    payload = value.equals("text") ? "0123456789".repeat(10) : new Order();
    cache.clear();
    for (String key : present) {
      cache.put(key, payload);
    }
    if (!payload.getClass().isInstance(nearHit()) || miss() != null) {
      throw new IllegalStateException(provider + " does not return what it was given");
    }
  }

  @TearDown
  public void close() {
    cache.getCacheManager().close();
  }

  /** A get of an entry that Larder has on its heap. Redisson's JCache asks the server. */
  @Benchmark
  public @Nullable Object nearHit() {
    return cache.get(present[next++ & (KEYS - 1)]);
  }

  /** A get of an entry that only Redis has, for Larder's heap holds a sixteenth of the keys. */
  @Benchmark
  public @Nullable Object farHit() {
    return nearHit();
  }

  /** A get of a key that has no entry. */
  @Benchmark
  public @Nullable Object miss() {
    return cache.get(absent[next++ & (KEYS - 1)]);
  }

  @Benchmark
  public void put() {
    cache.put(present[next++ & (KEYS - 1)], payload);
  }

  private Cache<String, Object> larder(boolean smallHeap) {
    Properties settings = new Properties();
    settings.put("larder.defaults.redis.uri", uri);
    if (smallHeap) {
      settings.put("larder.defaults.max-entries", String.valueOf(KEYS / 16));
    }
    return new LarderCachingProvider()
        .getCacheManager(URI.create("larder:benchmark"), getClass().getClassLoader(), settings)
        .createCache("benchmark", new MutableConfiguration<String, Object>());
  }

  private Cache<String, Object> redisson() {
    Config config = new Config();
    config.useSingleServer().setAddress(uri);
    return new JCachingProvider()
        .getCacheManager()
        .createCache(
            "benchmark",
            RedissonConfiguration.fromConfig(config, new MutableConfiguration<String, Object>()));
  }

  private static String[] keys(String prefix) {
    return IntStream.range(0, KEYS).mapToObj(i -> prefix + i).toArray(String[]::new);
  }

  /** A mutable value, which Larder has to copy on every near hit. */
  @SuppressWarnings("JavaUtilDate") // Applications' values have them.
  public static final class Order implements Serializable {
    private static final long serialVersionUID = 1;

    public long id = 1_234_567;
    public String customer = "customer-4711";
    public BigDecimal total = new BigDecimal("149.90");
    public Date placed = new Date(1_700_000_000_000L);
    public List<String> articles = new ArrayList<>(List.of("tea", "cups", "kettle", "tray"));
  }
}
