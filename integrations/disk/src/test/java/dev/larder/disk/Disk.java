package dev.larder.disk;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.larder.spi.Backend;
import dev.larder.spi.BackendListener;
import dev.larder.spi.BackendSpec;
import dev.larder.spi.Change;
import dev.larder.spi.Stored;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/** An open disk level with text keys, a clock that tests move, and a record of its events. */
final class Disk implements BackendListener, AutoCloseable {
  static final long MIB = 1 << 20;
  static final long START = 1_700_000_000_000L;

  final Queue<String> events = new ConcurrentLinkedQueue<>();
  final AtomicLong now = new AtomicLong(START);
  final DiskBackend backend;
  final Path directory;
  volatile boolean wantsValues;

  Disk(Path root, long maxBytes) {
    this(root, "images", maxBytes, START);
  }

  Disk(Path root, String name, long maxBytes, long time) {
    now.set(time);
    directory = root.resolve(CacheDirectory.nameFor(name));
    backend =
        DiskBackend.open(
            new BackendSpec(name, root.toString(), maxBytes, Duration.ZERO, ""),
            this,
            new Sweeper(),
            () -> Instant.ofEpochMilli(now.get()));
  }

  static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }

  static byte[] value(long seed, int size) {
    byte[] value = new byte[size];
    new Random(seed).nextBytes(value);
    return value;
  }

  void put(String key, byte[] value) {
    put(key, value, Backend.FOREVER);
  }

  void put(String key, byte[] value, long lifetime) {
    backend.write(Change.put(bytes(key), value, lifetime));
  }

  void remove(String key) {
    backend.write(Change.remove(bytes(key)));
  }

  byte[] get(String key) {
    Stored stored = backend.read(bytes(key));
    return stored == null ? null : stored.value();
  }

  List<String> keys() {
    List<String> keys = new ArrayList<>();
    backend.keys().forEachRemaining(key -> keys.add(new String(key, UTF_8)));
    return keys;
  }

  long sizeOfFiles() throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.mapToLong(file -> file.toFile().length()).sum();
    }
  }

  @Override
  public void evicted(byte[] key, byte[] value) {
    note("evicted ", key, value);
  }

  @Override
  public void expired(byte[] key, byte[] value) {
    note("expired ", key, value);
  }

  @Override
  public boolean wantsValues() {
    return wantsValues;
  }

  @Override
  public void invalidated(byte[] key) {
    note("invalidated ", key, null);
  }

  @Override
  public void invalidatedAll() {
    events.add("invalidated all");
  }

  @Override
  public void close() {
    backend.close();
  }

  private void note(String what, byte[] key, byte[] value) {
    events.add(
        what + new String(key, UTF_8) + (value == null ? "" : "=" + new String(value, UTF_8)));
  }
}
