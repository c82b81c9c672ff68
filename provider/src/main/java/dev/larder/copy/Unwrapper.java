package dev.larder.copy;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Finds what is inside one of the JDK's wrappers, whose fields are closed to reflection. A stream
 * that writes the wrapper is offered its part for replacement, and declines to go further.
 */
final class Unwrapper extends ObjectOutputStream {
  /** A stream has 2KB of buffers, so a few are kept. A thread-local one would pin this loader. */
  private static final AtomicReferenceArray<@Nullable Unwrapper> IDLE =
      new AtomicReferenceArray<>(64);

  private @Nullable Object part;
  private int offered;

  private Unwrapper() throws IOException {
    super(OutputStream.nullOutputStream());
    enableReplaceObject(true);
  }

  /** Returns the wrapper's only part, or what its {@code writeReplace} gives, or else null. */
  static @Nullable Object partOf(Object wrapper) {
    int slot = System.identityHashCode(Thread.currentThread()) & (IDLE.length() - 1);
    try {
      Unwrapper idle = IDLE.getAndSet(slot, null);
      Unwrapper stream = idle != null ? idle : new Unwrapper();
      Object part = stream.open(wrapper);
      IDLE.setRelease(slot, stream);
      return part;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private @Nullable Object open(Object wrapper) throws IOException {
    writeObject(wrapper);
    Object found = offered == 2 ? part : null;
    reset();
    part = null;
    offered = 0;
    return found;
  }

  @Override
  protected @Nullable Object replaceObject(@Nullable Object object) {
    part = object;
    return ++offered == 1 ? object : null;
  }

  @Override
  protected void writeClassDescriptor(ObjectStreamClass descriptor) {}
}
