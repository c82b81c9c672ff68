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
import java.io.OutputStream;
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
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
    List<Class<?>> classes = new ArrayList<>();
    Writer writer = new Writer(bytes, classes);
    writer.writeObject(value);
    writer.flush();
    return new Serialized(value.getClass(), bytes.toByteArray(), classes.toArray(new Class<?>[0]));
  }

  Class<?> type() {
    return type;
  }

  Object read(@Nullable ClassLoader managerLoader) throws IOException, ClassNotFoundException {
    Thread thread = Thread.currentThread();
    ClassLoader context = thread.getContextClassLoader();
    if (managerLoader == null || delegatesTo(context, managerLoader)) {
      return readAtAnyDepth();
    }
    thread.setContextClassLoader(managerLoader);
    try {
      return readAtAnyDepth();
    } finally {
      thread.setContextClassLoader(context);
    }
  }

  /** Reading takes more stack than writing, and what a put accepted a get must return. */
  private Object readAtAnyDepth() throws IOException, ClassNotFoundException {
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

  private static boolean delegatesTo(@Nullable ClassLoader child, ClassLoader ancestor) {
    ClassLoader at = child;
    while (at != null && at != ancestor) {
      at = at.getParent();
    }
    return at != null;
  }

  private static final class Writer extends ObjectOutputStream {
    private final List<Class<?>> classes;

    Writer(OutputStream out, List<Class<?>> classes) throws IOException {
      super(out);
      this.classes = classes;
      enableReplaceObject(true);
    }

    @Override
    protected @Nullable Object replaceObject(@Nullable Object object) throws IOException {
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
