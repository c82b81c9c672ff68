package dev.larder.benchmarks.disk;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import javax.cache.Cache;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * Uniformly random keys through {@code javax.cache}, so that nearly every call passes the heap. The
 * stored entries fill about half of the disk bound.
 */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and then calls fill.
public class DiskBenchmark {
  private static final long DISK_BYTES = 64 << 20;

  @Param public Contender contender;

  @Param("1000")
  public int valueBytes;

  private Path directory;
  private Cache<Long, byte[]> cache;
  private byte[] value;
  private long keys;
  private long[] held;

  @Setup
  public void fill() throws IOException {
    directory = Files.createTempDirectory("larder-benchmark");
    cache = contender.open(directory, DISK_BYTES);
    value = new byte[valueBytes];
    ThreadLocalRandom.current().nextBytes(value);
    keys = DISK_BYTES / 2 / Math.max(valueBytes, 256);
    for (long key = 0; key < keys; key++) {
      cache.put(key, value);
    }
    // Ehcache evicts some entries well before its bound is reached.
    held = LongStream.range(0, keys).filter(key -> cache.get(key) != null).toArray();
  }

  @TearDown
  public void delete() throws IOException {
    cache.getCacheManager().close();
    try (Stream<Path> files = Files.walk(directory)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }

  @Benchmark
  public byte[] hit() {
    long key = held[ThreadLocalRandom.current().nextInt(held.length)];
    return Objects.requireNonNull(cache.get(key), "a miss");
  }

  @Benchmark
  public void putThatReplaces() {
    cache.put(ThreadLocalRandom.current().nextLong(keys), value);
  }

  @Benchmark
  public void putThatEvicts() {
    cache.put(ThreadLocalRandom.current().nextLong(), value);
  }
}
