package dev.larder.tier.codec;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;

/**
 * Java serialization that refuses what {@link ValueInputStream} would not read back, and describes
 * an application's class by name and {@link Fingerprint} only.
 */
final class ValueOutputStream extends ObjectOutputStream {
  static final int MAX_DEPTH = 300;
  private static final int MIN_OBJECTS_BETWEEN_CHECKS = 32;

  private final Classes classes;
  private long objectsUntilCheck = MAX_DEPTH;

  private ValueOutputStream(Output out, Classes classes) throws IOException {
    super(out);
    this.classes = classes;
    enableReplaceObject(true);
  }

  static void serialize(Object value, Output out, Classes classes) throws IOException {
    ValueOutputStream stream = new ValueOutputStream(out, classes);
    stream.writeObject(value);
    stream.flush();
  }

  @Override
  protected void writeClassDescriptor(ObjectStreamClass descriptor) throws IOException {
    Class<?> type = classes.load(descriptor.getName());
    // The JDK's classes keep their own descriptors, which carry them across JDK releases.
    boolean full = Classes.belongsToJdk(type);
    writeBoolean(full);
    if (full) {
      super.writeClassDescriptor(descriptor);
    } else {
      writeUTF(descriptor.getName());
      writeLong(Fingerprint.ofSerialForm(descriptor.forClass()));
    }
  }

  @Override
  protected void annotateProxyClass(Class<?> proxy) {
    for (Class<?> implemented : proxy.getInterfaces()) {
      classes.requireAllowed(implemented);
    }
  }

  /**
   * Watches the depth. The stream says when it enters an object but not when it leaves one, so the
   * depth is read off the stack; as each object adds one level at most, that is seldom needed.
   */
  @Override
  protected Object replaceObject(Object next) {
    if (--objectsUntilCheck < 0) {
      long depth = depth();
      if (depth > MAX_DEPTH) {
        throw new Refusal("it is nested deeper than the limit of " + MAX_DEPTH + " objects");
      }
      objectsUntilCheck = Math.max(MAX_DEPTH - depth, MIN_OBJECTS_BETWEEN_CHECKS);
    }
    return next;
  }

  private static long depth() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .takeWhile(frame -> !frame.getClassName().equals(Codec.class.getName()))
                    .filter(frame -> frame.getMethodName().equals("writeObject0"))
                    .count());
  }
}
