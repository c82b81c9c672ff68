package dev.larder.disk;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/**
 * A file that outlives interrupts. Interrupting a thread that uses a {@link FileChannel} closes the
 * channel for all threads; this one opens it again, repeats the call and keeps the interrupt for
 * the caller.
 */
final class RetryingChannel implements Closeable {
  /** The JDK keeps a native buffer for each thread, as large as its largest call. */
  private static final int MAX_BYTES_PER_CALL = 256 << 10;

  private final Path file;
  private final Object reopening = new Object();
  private volatile FileChannel channel;
  private boolean closed;

  interface Call<T> {
    T on(FileChannel channel) throws IOException;
  }

  private interface Transfer {
    int on(FileChannel channel, ByteBuffer buffer, long position) throws IOException;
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

  /** Fills the buffer, and returns false if the file ends first. */
  boolean readFully(ByteBuffer target, long position) throws IOException {
    return transfer(target, position, FileChannel::read);
  }

  void writeFully(ByteBuffer source, long position) throws IOException {
    transfer(source, position, FileChannel::write);
  }

  long size() throws IOException {
    return retry(FileChannel::size);
  }

  /** Waits until the file is on the disk itself. */
  void force() throws IOException {
    retry(
        open -> {
          open.force(true);
          return open;
        });
  }

  @Override
  public void close() throws IOException {
    synchronized (reopening) {
      closed = true;
      channel.close();
    }
  }

  private boolean transfer(ByteBuffer buffer, long position, Transfer transfer) throws IOException {
    long offset = position - buffer.position();
    while (buffer.hasRemaining()) {
      int at = buffer.position();
      int length = Math.min(buffer.remaining(), MAX_BYTES_PER_CALL);
      int moved = retry(open -> transfer.on(open, buffer.slice(at, length), offset + at));
      if (moved < 0) {
        return false;
      }
      buffer.position(at + moved);
    }
    return true;
  }

  private void reopen(ClosedChannelException cause) throws IOException {
    synchronized (reopening) {
      if (closed) {
        throw cause;
      } else if (!channel.isOpen()) {
        channel = FileChannel.open(file, READ, WRITE);
      }
    }
  }
}
