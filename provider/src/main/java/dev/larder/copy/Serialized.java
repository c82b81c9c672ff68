package dev.larder.copy;

import dev.larder.core.types.ClassCache;
import dev.larder.core.types.Types;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Externalizable;
import java.io.IOException;
import java.io.InvalidClassException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A value as serialized bytes. The bytes never leave this JVM, so in place of class descriptions
 * they hold positions in a table of the very classes that were written. That is smaller and faster,
 * and right whichever loaders the classes came from.
 */
final class Serialized {
  private static final long DEEP_STACK_BYTES = 128L << 20;
  private static final ClassCache<Boolean> UNREADABLE =
      new ClassCache<>(type -> !Types.isJdk(type) && lacksConstructor(type));

  private final Class<?> type;
  private final byte[] bytes;
  private final Class<?>[] classes;

  private Serialized(Class<?> type, byte[] bytes, Class<?>[] classes) {
    this.type = type;
    this.bytes = bytes;
    this.classes = classes;
  }

  static Serialized of(Object value) throws IOException {
    return new Writer(new ByteArrayOutputStream(256)).write(value);
  }

  /**
   * Serializes some parts of a value as one array. Returns null if they share an object with the
   * other parts, since separate copies would not.
   */
  static @Nullable Serialized ofParts(List<Object> parts, List<Object> others) throws IOException {
    Writer writer = new Writer(new ByteArrayOutputStream(256));
    Serialized serialized = writer.write(parts.toArray());
    for (Object other : others) {
      if (writer.hasWritten(other)) {
        return null;
      }
    }
    return serialized;
  }

  Class<?> type() {
    return type;
  }

  /** Reading takes more stack than writing, and what a put accepted a get must return. */
  Object read() throws IOException, ClassNotFoundException {
    try {
      return readHere();
    } catch (StackOverflowError overflow) {
      CompletableFuture<Object> result = new CompletableFuture<>();
      Runnable task =
          () -> {
            try {
              result.complete(readHere());
            } catch (Throwable e) {
              result.completeExceptionally(e);
            }
          };
      Thread reader = new Thread(null, task, "larder-deep-read", DEEP_STACK_BYTES);
      reader.setDaemon(true);
      reader.start();
      return result.join();
    }
  }

  private Object readHere() throws IOException, ClassNotFoundException {
    Object value = new Reader().readObject();
    if (value == null) {
      throw new InvalidObjectException("writeReplace or readResolve returned null");
    }
    return value;
  }

  /** Serialization writes an object without the constructor that it needs to read it. */
  private static boolean lacksConstructor(Class<?> type) {
    try {
      if (Externalizable.class.isAssignableFrom(type) && !type.isRecord() && !type.isEnum()) {
        return Arrays.stream(type.getConstructors()).noneMatch(c -> c.getParameterCount() == 0);
      }
      return Serializable.class.isAssignableFrom(type)
          && !type.isArray()
          && !type.isRecord()
          && !Enum.class.isAssignableFrom(type)
          && SerialAccess.constructor(type) == null;
    } catch (ReflectiveOperationException | LinkageError unknown) {
      return false;
    }
  }

  private static final class Writer extends ObjectOutputStream {
    private final ByteArrayOutputStream bytes;
    private final List<Class<?>> classes = new ArrayList<>();
    private boolean isAsking;

    Writer(ByteArrayOutputStream bytes) throws IOException {
      super(bytes);
      this.bytes = bytes;
      enableReplaceObject(true);
    }

    Serialized write(Object value) throws IOException {
      writeObject(value);
      flush();
      return new Serialized(
          value.getClass(), bytes.toByteArray(), classes.toArray(new Class<?>[0]));
    }

    /** A stream offers for replacement only what it has not met, even under a writeReplace. */
    boolean hasWritten(Object object) throws IOException {
      isAsking = true;
      writeObject(object);
      return isAsking;
    }

    @Override
    protected @Nullable Object replaceObject(@Nullable Object object) throws IOException {
      if (isAsking) {
        isAsking = false;
        return null;
      }
      if (object != null && UNREADABLE.get(object.getClass())) {
        throw new InvalidClassException(
            object.getClass().getName(), "no valid constructor to read it back with");
      }
      return object;
    }

    @Override
    protected void writeClassDescriptor(ObjectStreamClass descriptor) throws IOException {
      writeClass(descriptor.forClass());
    }

    @Override
    protected void annotateProxyClass(Class<?> proxyClass) throws IOException {
      writeClass(proxyClass);
    }

    private void writeClass(Class<?> written) throws IOException {
      writeInt(classes.size());
      classes.add(written);
    }
  }

  private final class Reader extends ObjectInputStream {
    Reader() throws IOException {
      super(new ByteArrayInputStream(bytes));
    }

    @Override
    protected ObjectStreamClass readClassDescriptor() throws IOException {
      return ObjectStreamClass.lookupAny(classes[readInt()]);
    }

    @Override
    protected Class<?> resolveClass(ObjectStreamClass descriptor) {
      return descriptor.forClass();
    }

    @Override
    protected Class<?> resolveProxyClass(String[] interfaces) throws IOException {
      return classes[readInt()];
    }
  }
}
