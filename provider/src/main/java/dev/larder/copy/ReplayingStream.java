package dev.larder.copy;

import static java.util.Objects.requireNonNull;

import dev.larder.copy.RecordingStream.Mark;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.StreamCorruptedException;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The stream that one object's reading hooks see. They must read just what a {@link
 * RecordingStream} was given, in that order; anything else leaves the value to serialization.
 */
final class ReplayingStream extends ObjectInputStream {
  private final @Nullable Object[] parts;
  private final Object copy;
  private final Graph graph;
  private List<Field> fields = List.of();
  private @Nullable DataInputStream data;
  private int next;

  ReplayingStream(Recording recording, Object copy, Graph graph) throws IOException {
    this.parts = recording.parts;
    this.copy = copy;
    this.graph = graph;
  }

  void replay(HookedRecipe.Level level) throws Throwable {
    fields = level.fields();
    MethodHandle hook = level.read();
    if (hook == null) {
      defaultReadObject();
    } else {
      hook.invokeExact(copy, (Object) this);
    }
    pass(Mark.END);
  }

  @Override
  public void defaultReadObject() throws IOException {
    if (!fields.isEmpty()) {
      pass(Mark.FIELDS);
      for (int i = 0; i < fields.size(); i++) {
        FieldCopier.set(fields.get(i), copy, readObjectOverride());
      }
    }
  }

  @Override
  protected @Nullable Object readObjectOverride() throws IOException {
    require(!hasData() && !(parts[next] instanceof Mark));
    Object part = graph.key(parts[next++]);
    require(!graph.isAbandoned());
    return part;
  }

  private void pass(Mark mark) throws IOException {
    require(!hasData() && parts[next] == mark);
    next++;
  }

  private boolean hasData() throws IOException {
    return data != null && data.available() > 0;
  }

  private DataInputStream data() throws IOException {
    if (!hasData()) {
      pass(Mark.DATA);
      data = new DataInputStream(new ByteArrayInputStream((byte[]) requireNonNull(parts[next++])));
    }
    return requireNonNull(data);
  }

  /** Abandons the copy as well as throwing, since a hook may catch the exception. */
  private void require(boolean isAsRecorded) throws StreamCorruptedException {
    if (!isAsRecorded) {
      graph.abandon(copy);
      throw new StreamCorruptedException(
          copy.getClass().getName() + " reads what it did not write");
    }
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    return length == 0 ? 0 : data().read(into, offset, length);
  }

  @Override
  public void readFully(byte[] into) throws IOException {
    readFully(into, 0, into.length);
  }

  @Override
  public void readFully(byte[] into, int offset, int length) throws IOException {
    if (length != 0) {
      data().readFully(into, offset, length);
    }
  }

  @Override
  public int read() throws IOException {
    return data().read();
  }

  @Override
  public boolean readBoolean() throws IOException {
    return data().readBoolean();
  }

  @Override
  public byte readByte() throws IOException {
    return data().readByte();
  }

  @Override
  public int readUnsignedByte() throws IOException {
    return data().readUnsignedByte();
  }

  @Override
  public short readShort() throws IOException {
    return data().readShort();
  }

  @Override
  public int readUnsignedShort() throws IOException {
    return data().readUnsignedShort();
  }

  @Override
  public char readChar() throws IOException {
    return data().readChar();
  }

  @Override
  public int readInt() throws IOException {
    return data().readInt();
  }

  @Override
  public long readLong() throws IOException {
    return data().readLong();
  }

  @Override
  public float readFloat() throws IOException {
    return data().readFloat();
  }

  @Override
  public double readDouble() throws IOException {
    return data().readDouble();
  }

  @Override
  public String readUTF() throws IOException {
    return data().readUTF();
  }
}
