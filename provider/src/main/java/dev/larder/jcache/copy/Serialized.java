package dev.larder.jcache.copy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A value as serialized bytes. The bytes never leave this JVM, so in place of class descriptions
 * they hold positions in a table of the very classes that were written. That is smaller and faster,
 * and right whichever loaders the classes came from.
 */
final class Serialized {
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
      return new Reader().readObject();
    }
    thread.setContextClassLoader(managerLoader);
    try {
      return new Reader().readObject();
    } finally {
      thread.setContextClassLoader(context);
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
