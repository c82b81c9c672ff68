package dev.larder.disk;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Keeps a directory to one user, among processes and within this one.
 *
 * <p>On POSIX systems, closing any channel to a file ends the process's lock on it. So a second
 * user in this process must not even open the lock file, although it may come from another class
 * loader and share no static field with the first. It is stopped at the gate, a file whose lock
 * matters only as an entry in the JVM's own table of locks, which all class loaders share.
 */
final class DirectoryLock {
  static final String LOCK = "lock";
  static final String GATE = "gate";

  /** Channels to a file that an earlier release, which knows no gate, has locked in this JVM. */
  private static final Queue<FileChannel> NEVER_CLOSED = new ConcurrentLinkedQueue<>();

  private final FileChannel gate;
  private final FileChannel lock;
  private final FileIdentity gateFile;
  private final FileIdentity lockFile;

  private DirectoryLock(Path directory, FileChannel gate, FileChannel lock) throws IOException {
    this.gate = gate;
    this.lock = lock;
    this.gateFile = FileIdentity.of(directory.resolve(GATE));
    this.lockFile = FileIdentity.of(directory.resolve(LOCK));
  }

  static DirectoryLock acquire(Path directory) throws IOException {
    FileChannel gate = FileChannel.open(directory.resolve(GATE), CREATE, READ, WRITE);
    try {
      gate.tryLock(0, Long.MAX_VALUE, true);
      return behind(gate, directory);
    } catch (OverlappingFileLockException e) {
      gate.close();
      throw new IOException(directory + " is in use by another cache manager in this process", e);
    } catch (IOException e) {
      gate.close();
      throw e;
    }
  }

  /** Returns false once either file was deleted, after which the lock keeps no one out. */
  boolean isInPlace() {
    return lock.isOpen() && lockFile.isInPlace() && gateFile.isInPlace();
  }

  /** Returns whether another user may have had the directory since the lock was lost. */
  boolean wasTakenOver() {
    return !(lock.isOpen() && lockFile.isInPlace()) && Files.exists(lockFile.path());
  }

  /** Leaves the files: deleting them would let two processes lock one each. */
  void release() throws IOException {
    try (gate) {
      lock.close();
    }
  }

  private static DirectoryLock behind(FileChannel gate, Path directory) throws IOException {
    FileChannel lock = FileChannel.open(directory.resolve(LOCK), CREATE, WRITE);
    try {
      if (lock.tryLock() == null) {
        throw new IOException(directory + " is in use by another process");
      }
      return new DirectoryLock(directory, gate, lock);
    } catch (OverlappingFileLockException e) {
      NEVER_CLOSED.add(lock);
      throw e;
    } catch (IOException e) {
      lock.close();
      throw e;
    }
  }
}
