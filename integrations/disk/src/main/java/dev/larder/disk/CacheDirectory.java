package dev.larder.disk;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;

/** One cache's directory under {@code disk.path}, which one process uses at a time. */
final class CacheDirectory {
  static final String INDEX = "index";
  static final String TAIL = "tail";

  /**
   * One channel for each lock file. On POSIX systems, closing any channel to a file lets go of the
   * process's lock on it, so a refused attempt must not open and close a second one.
   */
  private static final Map<Path, FileChannel> LOCK_FILES = new HashMap<>();

  private final Path path;
  private final String cacheName;
  private final AtomicBoolean damageSeen = new AtomicBoolean();

  private CacheDirectory(Path path, String cacheName) {
    this.path = path;
    this.cacheName = cacheName;
  }

  static CacheDirectory lock(Path root, String cacheName) throws IOException {
    if (!Files.isDirectory(root)) {
      Files.createDirectories(root);
    }
    Path path = root.toRealPath().resolve(nameFor(cacheName));
    createPrivate(path);
    synchronized (LOCK_FILES) {
      FileChannel channel = LOCK_FILES.get(path);
      if (channel == null) {
        channel = FileChannel.open(path.resolve("lock"), CREATE, WRITE);
        LOCK_FILES.put(path, channel);
      }
      CacheDirectory directory = new CacheDirectory(path, cacheName);
      try {
        if (channel.tryLock() == null) {
          throw new IOException(path + " is in use by another process");
        }
      } catch (OverlappingFileLockException e) {
        throw new IOException(path + " is in use by another cache manager in this process", e);
      } catch (IOException e) {
        directory.unlock();
        throw e;
      }
      return directory;
    }
  }

  /** Returns a name that is safe on any file system and differs for each cache. */
  static String nameFor(String cacheName) {
    String readable = cacheName.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "_");
    ByteBuffer exact = ByteBuffer.allocate(Character.BYTES * cacheName.length());
    exact.asCharBuffer().put(cacheName);
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(exact.array());
      return readable.substring(Math.max(0, readable.length() - 40))
          + '_'
          + HexFormat.of().formatHex(digest, 0, 12);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JDK has SHA-256", e);
    }
  }

  /** Opens what is here. Files that were laid out for another bound are first copied. */
  DiskLru open(Geometry geometry, InstantSource clock) throws IOException {
    DiskLru found = DiskLru.open(path, geometry, clock, this::warn);
    Path staging = path.resolve("resizing");
    try {
      if (Files.exists(staging)) {
        deleteData(staging);
        Files.delete(staging);
      }
      if (found.geometry().equals(geometry)) {
        return found;
      }
      DiskLru resized = DiskLru.open(Files.createDirectory(staging), geometry, clock, this::warn);
      try {
        found.copyTo(resized);
      } finally {
        resized.close();
      }
    } catch (IOException e) {
      found.close();
      throw e;
    }
    found.abandon();
    // Without an index the rest counts for nothing, so it goes first and comes last.
    deleteData();
    List<Path> files = dataFiles(staging);
    Collections.reverse(files);
    for (Path file : files) {
      Files.move(file, path.resolve(file.getFileName()));
    }
    Files.delete(staging);
    return DiskLru.open(path, geometry, clock, this::warn);
  }

  /** Leaves only the empty lock file: deleting that would let two processes lock one each. */
  void deleteData() throws IOException {
    deleteData(path);
  }

  void unlock() {
    synchronized (LOCK_FILES) {
      FileChannel channel = LOCK_FILES.remove(path);
      try {
        if (channel != null) {
          channel.close();
        }
      } catch (IOException e) {
        warn("could not let go of its lock: " + e);
      }
    }
  }

  boolean isFirstDamage() {
    return !damageSeen.getAndSet(true);
  }

  String describe(String event) {
    return "Cache '%s' (%s) %s".formatted(cacheName, path, event);
  }

  private void warn(String event) {
    DiskBackend.LOG.log(Level.WARNING, describe(event));
  }

  private static void deleteData(Path directory) throws IOException {
    for (Path file : dataFiles(directory)) {
      Files.deleteIfExists(file);
    }
  }

  private static List<Path> dataFiles(Path directory) throws IOException {
    List<Path> files = new ArrayList<>(List.of(directory.resolve(INDEX), directory.resolve(TAIL)));
    files.addAll(BlockStore.files(directory));
    return files;
  }

  /** Cached data is the application's, and whoever can write it chooses what is deserialized. */
  private static void createPrivate(Path path) throws IOException {
    if (path.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.createDirectories(
          path, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    } else {
      Files.createDirectories(path);
    }
  }
}
