package dev.larder.core.size;

import dev.larder.core.types.Types;
import java.io.Externalizable;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds what a closed object refers to by serializing that one object into nothing and noting each
 * reference in place of following it.
 *
 * <p>This is the only supported way to see behind {@code Collections.unmodifiableList} and its kind
 * without calling the wrapped collection, which may be lazy. The stream does call {@code
 * writeReplace} on a referent that has one, and shows the replacement.
 */
final class SerialFields implements Contents {
  /** Packages whose serialization code calls no method of the objects that it writes. */
  private static final Set<String> PLAIN_PACKAGES =
      Set.of(
          "java.io",
          "java.lang",
          "java.lang.invoke",
          "java.net",
          "java.sql",
          "java.text",
          "java.time",
          "java.time.chrono",
          "java.util",
          "java.util.concurrent",
          "java.util.concurrent.atomic",
          "java.util.concurrent.locks",
          "java.util.regex",
          "javax.crypto.spec",
          "javax.sql.rowset.serial",
          "sun.util.calendar");

  private final int referenceFields;

  SerialFields(int referenceFields) {
    this.referenceFields = referenceFields;
  }

  /** Tells whether serializing an instance runs none of the application's code. */
  static boolean canRead(Class<?> type) {
    if (!Serializable.class.isAssignableFrom(type)) {
      return false;
    } else if (Types.isJdk(type)) {
      return PLAIN_PACKAGES.contains(type.getPackageName());
    } else if (Externalizable.class.isAssignableFrom(type)) {
      return false;
    }
    try {
      Class<?> level = type;
      for (; !Types.isJdk(level); level = level.getSuperclass()) {
        if (Types.declared(level, "writeObject", ObjectOutputStream.class) != null
            || Types.declared(level, "writeReplace") != null) {
          return false;
        }
      }
      // Other JDK classes may call methods that the subclass overrides.
      return !Serializable.class.isAssignableFrom(level) || Throwable.class.isAssignableFrom(level);
    } catch (LinkageError missingParameterType) {
      return false;
    }
  }

  @Override
  public void report(Object holder, Walk walk) {
    List<Object> referents = new ArrayList<>();
    Counter written = new Counter();
    try (Recorder recorder = new Recorder(written, referents)) {
      recorder.writeObject(holder);
    } catch (IOException | RuntimeException unwritable) {
      walk.add((long) referenceFields * Shape.UNREADABLE_FIELD_BYTES);
      walk.doubt(Doubt.BLIND);
    }
    // More than the fields can hold was written from an array, which the stream does not show.
    if (referents.size() > referenceFields) {
      walk.add(Layout.references(referents.size()));
    } else if (written.bytes > Counter.FIELDS_AT_MOST) {
      walk.add(written.bytes);
    }
    walk.visitAll(referents.toArray());
  }

  private static final class Recorder extends ObjectOutputStream {
    private final List<Object> referents;
    private boolean inside;

    Recorder(OutputStream out, List<Object> referents) throws IOException {
      super(out);
      this.referents = referents;
      enableReplaceObject(true);
    }

    @Override
    protected @Nullable Object replaceObject(Object object) {
      if (inside) {
        referents.add(object);
        return null;
      }
      inside = true;
      return object;
    }

    @Override
    protected void writeClassDescriptor(ObjectStreamClass descriptor) {}
  }

  private static final class Counter extends OutputStream {
    static final int FIELDS_AT_MOST = 256;

    long bytes;

    @Override
    public void write(int value) {
      bytes++;
    }

    @Override
    public void write(byte[] values, int offset, int length) {
      bytes += length;
    }
  }
}
