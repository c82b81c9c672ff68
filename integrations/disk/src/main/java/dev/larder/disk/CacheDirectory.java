package dev.larder.disk;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicBoolean;

/** One cache's directory under {@code disk.path}, which one process uses at a time. */
final class CacheDirectory {
  static final String INDEX = "index";
  static final String TAIL = "tail";

  private final Path path;
  private final String cacheName;
  private final AtomicBoolean damageSeen = new AtomicBoolean();
  private DirectoryLock lock;

  /** The mapped files, which can be written on and on after they were deleted. */
  private List<FileIdentity> mapped = List.of();

  private CacheDirectory(Path path, String cacheName) throws IOException {
    this.path = path;
    this.cacheName = cacheName;
    this.lock = createAndLock(path);
  }

  static CacheDirectory lock(Path root, String cacheName) throws IOException {
    if (!Files.isDirectory(root)) {
      Files.createDirectories(root);
    }
    return new CacheDirectory(root.toRealPath().resolve(nameFor(cacheName)), cacheName);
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
    DiskLru entries = openResized(Header.fresh(geometry), clock);
    try {
      noteMappedFiles();
      return entries;
    } catch (IOException e) {
      entries.abandon();
      throw e;
    }
  }

  /** Returns false if the lock, the index or the tail was deleted, or the directory with them. */
  boolean isIntact() {
    return lock.isInPlace() && mapped.stream().allMatch(FileIdentity::isInPlace);
  }

  /**
   * Begins new files in place of deleted ones, and gives them the entries of the old tail. Each
   * commit finds the directory intact, so all that was written since it was deleted is among those.
   */
  DiskLru replace(DiskLru deleted, InstantSource clock) throws IOException {
    if (!lock.isInPlace()) {
      boolean takenOver = lock.wasTakenOver();
      unlock();
      lock = createAndLock(path);
      if (!takenOver && isIntact()) {
        return deleted; // A cleaner that goes by age takes the lock's files, which never change.
      }
    }
    deleteData(path);
    // With the old seed, since keys are hashed before the lock is taken.
    DiskLru fresh = DiskLru.open(path, deleted.header(), this::requireIntact, clock, this::warn);
    try {
      deleted.copyTailTo(fresh);
      noteMappedFiles();
    } catch (IOException e) {
      fresh.abandon();
      deleteData(path);
      throw e;
    }
    deleted.abandon();
    warn("found its files deleted, and goes on in new ones with its latest entries only");
    return fresh;
  }

  /** Leaves only the files of the lock, and all that another user may have put there by now. */
  void deleteData() throws IOException {
    if (lock.isInPlace()) {
      deleteData(path);
    }
  }

  void unlock() {
    try {
      lock.release();
    } catch (IOException e) {
      warn("could not let go of its lock: " + e);
    }
  }

  static boolean hasData(Path directory) throws IOException {
    return dataFiles(directory).stream().anyMatch(Files::exists);
  }

  static void deleteData(Path directory) throws IOException {
    for (Path file : dataFiles(directory)) {
      Files.deleteIfExists(file);
    }
  }

  boolean isFirstDamage() {
    return !damageSeen.getAndSet(true);
  }

  String describe(String event) {
    return "Cache '%s' (%s) %s".formatted(cacheName, path, event);
  }

  void warn(String event) {
    DiskBackend.LOG.log(Level.WARNING, describe(event));
  }

  private DiskLru openResized(Header wanted, InstantSource clock) throws IOException {
    DiskLru found = DiskLru.open(path, wanted, this::requireIntact, clock, this::warn);
    Path staging = path.resolve("resizing");
    try {
      if (Files.exists(staging)) {
        deleteData(staging);
        Files.delete(staging);
      }
      if (found.geometry().equals(wanted.geometry())) {
        return found;
      }
      DiskLru resized =
          DiskLru.open(Files.createDirectory(staging), wanted, () -> {}, clock, this::warn);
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
    deleteData(path);
    List<Path> files = dataFiles(staging);
    Collections.reverse(files);
    for (Path file : files) {
      Files.move(file, path.resolve(file.getFileName()));
    }
    Files.delete(staging);
    return DiskLru.open(path, wanted, this::requireIntact, clock, this::warn);
  }

  private void noteMappedFiles() throws IOException {
    mapped = List.of(FileIdentity.of(path.resolve(INDEX)), FileIdentity.of(path.resolve(TAIL)));
  }

  private void requireIntact() throws IOException {
    if (!isIntact()) {
      throw new IOException("its files were deleted");
    }
  }

  private static List<Path> dataFiles(Path directory) throws IOException {
    List<Path> files = new ArrayList<>(List.of(directory.resolve(INDEX), directory.resolve(TAIL)));
    files.addAll(Segment.files(directory, Segment.SUFFIX));
    files.addAll(Segment.files(directory, FormatOne.SUFFIX));
    Path scratch = directory.resolve(FormatOne.SCRATCH);
    if (Files.exists(scratch)) {
      files.add(scratch);
    }
    return files;
  }

  /** Cached data is the application's, and whoever can write it chooses what is deserialized. */
  private static DirectoryLock createAndLock(Path path) throws IOException {
    if (path.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.createDirectories(
          path, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    } else {
      Files.createDirectories(path);
    }
    return DirectoryLock.acquire(path);
  }
}
