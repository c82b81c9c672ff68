package dev.larder.tier.codec;

import static java.io.ObjectStreamConstants.STREAM_MAGIC;
import static java.io.ObjectStreamConstants.STREAM_VERSION;
import static java.io.ObjectStreamConstants.TC_ARRAY;
import static java.io.ObjectStreamConstants.TC_BLOCKDATA;
import static java.io.ObjectStreamConstants.TC_CLASSDESC;
import static java.io.ObjectStreamConstants.TC_ENDBLOCKDATA;
import static java.io.ObjectStreamConstants.TC_ENUM;
import static java.io.ObjectStreamConstants.TC_NULL;
import static java.io.ObjectStreamConstants.TC_OBJECT;
import static java.io.ObjectStreamConstants.TC_REFERENCE;
import static java.io.ObjectStreamConstants.TC_STRING;
import static java.io.ObjectStreamConstants.baseWireHandle;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads what {@link ValueOutputStream} wrote of plain data, several times as fast as a stream does,
 * which works out how to read each class anew for every value.
 *
 * <p>It knows records, enums, classes without serialization hooks, and each {@link JdkForm}. At
 * anything else, a cycle or any fault, it gives up, and {@link ValueInputStream} reads the value or
 * says why it cannot be read.
 */
final class DirectReader {
  private static final int MAX_DEPTH = 100;

  @SuppressWarnings("StaticAssignmentOfThrowable") // It has no stack trace, and never escapes.
  private static final RuntimeException NOT_PLAIN = new NotPlain();

  /** In place of an object that is still being read. */
  private static final Object UNFINISHED = new Object();

  final ByteBuffer data;
  private final Classes classes;
  private final ValueShape.Cache shapes;
  private final List<Object> handles = new ArrayList<>(32);
  private int depth;
  private int elementsLeft;

  /**
   * A class as the stream describes it.
   *
   * @param form for one of the JDK's, its name, flags and fields, and those of its superclasses
   */
  private record Descriptor(Class<?> type, String form) {}

  private DirectReader(ByteBuffer data, Classes classes, ValueShape.Cache shapes) {
    this.data = data;
    this.classes = classes;
    this.shapes = shapes;
    this.elementsLeft = data.remaining();
  }

  /** Returns the object that all the bytes stand for, or null if it takes a stream to read them. */
  static @Nullable Object tryRead(ByteBuffer data, Classes classes, ValueShape.Cache shapes) {
    // The JVM's own filters are asked about each object and array, which only a stream does.
    if (ObjectInputFilter.Config.getSerialFilter() != null
        || !Classes.belongsToJdk(ObjectInputFilter.Config.getSerialFilterFactory().getClass())) {
      return null;
    }
    try {
      require(data.getShort() == STREAM_MAGIC && data.getShort() == STREAM_VERSION);
      Object value = new DirectReader(data, classes, shapes).readObject();
      return data.hasRemaining() ? null : value;
    } catch (IOException | ReflectiveOperationException | RuntimeException e) {
      return null;
    }
  }

  /** Returns what to throw in order to leave the value to a stream. */
  static RuntimeException giveUp() {
    return NOT_PLAIN;
  }

  /** Gives up unless the condition holds. */
  static void require(boolean condition) {
    if (!condition) {
      throw NOT_PLAIN;
    }
  }

  @Nullable Object readObject() throws IOException, ReflectiveOperationException {
    byte tag = data.get();
    if (tag == TC_NULL) {
      return null;
    } else if (tag == TC_STRING) {
      String text = readText();
      handles.add(text);
      return text;
    } else if (tag == TC_REFERENCE) {
      Object known = handles.get(data.getInt() - baseWireHandle);
      require(known != UNFINISHED && !(known instanceof Descriptor));
      return known;
    }
    require((tag == TC_OBJECT || tag == TC_ARRAY || tag == TC_ENUM) && ++depth < MAX_DEPTH);
    Descriptor descriptor = requireNonNull(readDescriptor());
    int handle = reserveHandle();
    Object object =
        switch (tag) {
          case TC_ARRAY -> readArray(descriptor.type().componentType());
          case TC_ENUM -> readConstant(descriptor.type());
          default -> readInstance(descriptor);
        };
    handles.set(handle, object);
    depth--;
    return object;
  }

  /** Reads so many objects. */
  @Nullable Object[] readObjects(int count) throws IOException, ReflectiveOperationException {
    return readInto(new Object[fitting(count)]);
  }

  /** Enters what a hook wrote of primitives, and returns its length. */
  int readBlockHeader() {
    require(data.get() == TC_BLOCKDATA);
    return Byte.toUnsignedInt(data.get());
  }

  /** Reads the end of what a hook wrote. */
  void readEnd() {
    require(data.get() == TC_ENDBLOCKDATA);
  }

  private Object readInstance(Descriptor descriptor)
      throws IOException, ReflectiveOperationException {
    if (descriptor.form().isEmpty()) {
      return shapes.of(descriptor.type()).read(this);
    }
    Object object = JdkForm.read(descriptor.form(), this);
    if (object.getClass() != descriptor.type()) {
      classes.requireAllowed(object.getClass()); // What was stored only stood in for it.
    }
    return object;
  }

  private Object readArray(Class<?> component) throws IOException, ReflectiveOperationException {
    int length = fitting(data.getInt());
    if (component == byte.class) {
      byte[] bytes = new byte[length];
      data.get(bytes);
      return bytes;
    }
    require(!component.isPrimitive());
    return readInto((Object[]) Array.newInstance(component, length));
  }

  private @Nullable Object[] readInto(@Nullable Object[] elements)
      throws IOException, ReflectiveOperationException {
    for (int i = 0; i < elements.length; i++) {
      elements[i] = readObject();
    }
    return elements;
  }

  private Object readConstant(Class<?> type) throws IOException, ReflectiveOperationException {
    Object name = readObject();
    for (Object constant : type.getEnumConstants()) {
      if (((Enum<?>) constant).name().equals(name)) {
        return constant;
      }
    }
    throw NOT_PLAIN;
  }

  private @Nullable Descriptor readDescriptor() throws IOException, ReflectiveOperationException {
    byte tag = data.get();
    if (tag == TC_NULL) {
      return null;
    } else if (tag == TC_REFERENCE) {
      return (Descriptor) handles.get(data.getInt() - baseWireHandle);
    }
    require(tag == TC_CLASSDESC && ++depth < MAX_DEPTH);
    int handle = reserveHandle();
    boolean full = data.get() != 0;
    Class<?> type = classes.load(readText());
    long version = data.getLong();
    require(full || version == Fingerprint.ofSerialForm(type));
    StringBuilder form = full ? readForm(type) : null;
    readEnd();
    Descriptor parent = readDescriptor();
    if (form != null && parent != null) {
      form.append(" < ").append(parent.form());
    }
    Descriptor descriptor = new Descriptor(type, form == null ? "" : form.toString());
    handles.set(handle, descriptor);
    depth--;
    return descriptor;
  }

  private StringBuilder readForm(Class<?> type) throws IOException, ReflectiveOperationException {
    StringBuilder form =
        new StringBuilder(128).append(type.getName()).append(' ').append(data.get());
    for (int fields = data.getShort(); fields > 0; fields--) {
      char code = (char) data.get();
      form.append(' ').append(code).append(':').append(readText());
      if (code == 'L' || code == '[') {
        require(readObject() instanceof String);
      }
    }
    return form;
  }

  private String readText() throws IOException {
    int length = Short.toUnsignedInt(data.getShort());
    byte[] bytes = data.array();
    int start = data.arrayOffset() + data.position();
    data.position(data.position() + length);
    for (int i = start; i < start + length; i++) {
      if (bytes[i] < 0) {
        return new DataInputStream(new ByteArrayInputStream(bytes, start - 2, length + 2))
            .readUTF();
      }
    }
    return new String(bytes, start, length, ISO_8859_1);
  }

  private int reserveHandle() {
    handles.add(UNFINISHED);
    return handles.size() - 1;
  }

  /** All arrays together have no more elements than the data has bytes. */
  private int fitting(int count) {
    require(count >= 0 && count <= elementsLeft);
    elementsLeft -= count;
    return count;
  }

  private static final class NotPlain extends RuntimeException {
    private static final long serialVersionUID = 1;

    NotPlain() {
      super(null, null, false, false);
    }
  }
}
