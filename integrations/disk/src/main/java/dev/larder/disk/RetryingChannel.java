package dev.larder.disk;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Path;
import org.h2.store.fs.FileBaseDefault;

/**
 * A file that outlives interrupts. Interrupting a thread that uses a {@link FileChannel} closes the
 * channel for all threads; this one opens it again, repeats the call and keeps the interrupt for
 * the caller.
 */
@SuppressWarnings("UnsynchronizedOverridesSynchronized") // Calls with a position share no state.
final class RetryingChannel extends FileBaseDefault {
  private final Path file;
  private final Object reopening = new Object();
  private volatile FileChannel channel;

  interface Call<T> {
    T on(FileChannel channel) throws IOException;
  }

  RetryingChannel(Path file) throws IOException {
    this.file = file;
    this.channel = FileChannel.open(file, CREATE, READ, WRITE);
  }

  /** Makes a call, which must be safe to repeat. */
  <T> T retry(Call<T> call) throws IOException {
    boolean interrupted = false;
    try {
      while (true) {
        interrupted |= Thread.interrupted();
        try {
          return call.on(channel);
        } catch (ClosedChannelException e) {
          reopen(e);
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  @Override
  public int read(ByteBuffer target, long position) throws IOException {
    int start = target.position();
    return retry(open -> open.read(target.position(start), position));
  }

  @Override
  public int write(ByteBuffer source, long position) throws IOException {
    int start = source.position();
    return retry(open -> open.write(source.position(start), position));
  }

  @Override
  public long size() throws IOException {
    return retry(FileChannel::size);
  }

  @Override
  public void force(boolean metadata) throws IOException {
    retry(
        open -> {
          open.force(metadata);
          return open;
        });
  }

  @Override
  protected void implTruncate(long size) throws IOException {
    retry(open -> open.truncate(size));
  }

  /** Gives a lock in name only. A real one would end with the channel; the directory has one. */
  @Override
  public FileLock tryLock(long position, long size, boolean shared) {
    return new FileLock(this, position, size, shared) {
      @Override
      public boolean isValid() {
        return isOpen();
      }

      @Override
      public void release() {}
    };
  }

  @Override
  protected void implCloseChannel() throws IOException {
    synchronized (reopening) {
      channel.close();
    }
  }

  private void reopen(ClosedChannelException cause) throws IOException {
    synchronized (reopening) {
      if (!isOpen()) {
        throw cause;
      } else if (!channel.isOpen()) {
        channel = FileChannel.open(file, READ, WRITE);
      }
    }
  }
}
