package dev.larder.tier.codec;

import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectStreamClass;
import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;

/** Reads what {@link ValueOutputStream} wrote, through a filter. */
final class ValueInputStream extends ObjectInputStream {
  /** Above the writer's limit, which is checked at intervals and does not count superclasses. */
  private static final int MAX_DEPTH = ValueOutputStream.MAX_DEPTH + 100;

  /** Hash tables count as arrays and have more slots than the stream has bytes for them. */
  private static final int ELEMENTS_PER_BYTE = 8;

  private static final int FREE_ELEMENTS = 1 << 20;

  private final Classes classes;
  private long elementsLeft;

  private ValueInputStream(Input in, Classes classes) throws IOException {
    super(in);
    this.classes = classes;
    this.elementsLeft = FREE_ELEMENTS + (long) ELEMENTS_PER_BYTE * in.available();
    ObjectInputFilter own = this::check;
    ObjectInputFilter jvmWide = getObjectInputFilter();
    setObjectInputFilter(jvmWide == null ? own : ObjectInputFilter.merge(own, jvmWide));
  }

  @SuppressWarnings("BanSerializableRead") // Reading stored values is this class's purpose.
  static @Nullable Object deserialize(Input in, Classes classes)
      throws IOException, ClassNotFoundException {
    return new ValueInputStream(in, classes).readObject();
  }

  @Override
  protected ObjectStreamClass readClassDescriptor() throws IOException, ClassNotFoundException {
    if (readBoolean()) {
      return super.readClassDescriptor();
    }
    Class<?> type = classes.load(readUTF());
    if (readLong() != Fingerprint.ofSerialForm(type)) {
      throw Refusal.changed(type);
    }
    return ObjectStreamClass.lookupAny(type);
  }

  @Override
  protected Class<?> resolveClass(ObjectStreamClass descriptor) {
    return classes.load(descriptor.getName());
  }

  @Override
  protected Class<?> resolveProxyClass(String[] interfaces) {
    return classes.proxyOf(interfaces);
  }

  private ObjectInputFilter.Status check(ObjectInputFilter.FilterInfo info) {
    if (info.depth() > MAX_DEPTH) {
      throw new Refusal("it is nested deeper than the limit of " + MAX_DEPTH + " objects");
    }
    elementsLeft -= Math.max(0, info.arrayLength());
    if (elementsLeft < 0) {
      throw new Refusal("its arrays are longer than the limit for data of its size");
    }
    Class<?> type = info.serialClass();
    // A generated proxy class has no name to list; its interfaces are checked in its place.
    if (type != null && !Proxy.isProxyClass(type)) {
      classes.requireAllowed(type);
    }
    return ObjectInputFilter.Status.UNDECIDED;
  }
}
