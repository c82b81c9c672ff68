package dev.larder.copy;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The stream that one object's writing hooks see. What it does not override, such as {@code
 * putFields}, throws for want of a real stream, which leaves the value to serialization.
 */
final class RecordingStream extends ObjectOutputStream {
  /** What divides the parts of a recording. */
  enum Mark {
    /** The values of a class's fields follow. */
    FIELDS,
    /** A byte array of primitive data follows. */
    DATA,
    /** One class of the hierarchy has written all that it has. */
    END
  }

  private final Object original;
  private final Graph graph;
  private final List<@Nullable Object> parts = new ArrayList<>();
  private List<Field> fields = List.of();
  private @Nullable ByteArrayOutputStream bytes;
  private @Nullable DataOutputStream data;

  RecordingStream(Object original, Graph graph) throws IOException {
    this.original = original;
    this.graph = graph;
  }

  void record(HookedRecipe.Level level) throws Throwable {
    fields = level.fields();
    MethodHandle hook = level.write();
    if (hook == null) {
      defaultWriteObject();
    } else {
      hook.invokeExact(original, (Object) this);
    }
    add(Mark.END);
  }

  Recording recording() {
    return new Recording(original.getClass(), parts.toArray());
  }

  @Override
  public void defaultWriteObject() {
    if (!fields.isEmpty()) {
      add(Mark.FIELDS);
      for (int i = 0; i < fields.size(); i++) {
        add(graph.part(FieldCopier.get(fields.get(i), original)));
      }
    }
  }

  @Override
  protected void writeObjectOverride(@Nullable Object part) {
    add(graph.part(part));
  }

  private void add(@Nullable Object part) {
    if (bytes != null && bytes.size() > 0) {
      parts.add(Mark.DATA);
      parts.add(bytes.toByteArray());
      bytes.reset();
    }
    parts.add(part);
  }

  private DataOutputStream data() {
    if (data == null) {
      bytes = new ByteArrayOutputStream();
      data = new DataOutputStream(bytes);
    }
    return data;
  }

  @Override
  public void flush() {}

  @Override
  public void write(byte[] value, int offset, int length) throws IOException {
    data().write(value, offset, length);
  }

  @Override
  public void write(int value) throws IOException {
    data().write(value);
  }

  @Override
  public void write(byte[] value) throws IOException {
    data().write(value);
  }

  @Override
  public void writeBoolean(boolean value) throws IOException {
    data().writeBoolean(value);
  }

  @Override
  public void writeByte(int value) throws IOException {
    data().writeByte(value);
  }

  @Override
  public void writeShort(int value) throws IOException {
    data().writeShort(value);
  }

  @Override
  public void writeChar(int value) throws IOException {
    data().writeChar(value);
  }

  @Override
  public void writeInt(int value) throws IOException {
    data().writeInt(value);
  }

  @Override
  public void writeLong(long value) throws IOException {
    data().writeLong(value);
  }

  @Override
  public void writeFloat(float value) throws IOException {
    data().writeFloat(value);
  }

  @Override
  public void writeDouble(double value) throws IOException {
    data().writeDouble(value);
  }

  @Override
  public void writeBytes(String value) throws IOException {
    data().writeBytes(value);
  }

  @Override
  public void writeChars(String value) throws IOException {
    data().writeChars(value);
  }

  @Override
  public void writeUTF(String value) throws IOException {
    data().writeUTF(value);
  }
}
