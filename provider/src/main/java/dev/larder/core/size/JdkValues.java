package dev.larder.core.size;

import dev.larder.core.types.Types;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.CharArrayWriter;
import java.io.OutputStream;
import java.io.StringWriter;
import java.lang.ref.Reference;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.nio.ShortBuffer;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.AbstractMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Date;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicMarkableReference;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.AtomicStampedReference;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Measures the JDK classes, other than collections, that hold memory behind closed fields. */
final class JdkValues {
  private static final long BIG_INTEGER = Layout.instance(BigInteger.class);

  /** Used for the JDK's own classes only, unless the methods that they call are final. */
  private static final Map<Class<?>, Contents> CONTENTS = new HashMap<>();

  private static final Set<Class<?>> READ_BY_FINAL_METHODS =
      Set.of(
          AtomicReference.class,
          AtomicReferenceArray.class,
          AtomicIntegerArray.class,
          AtomicLongArray.class);

  static {
    add(BigInteger.class, (n, walk) -> walk.add(magnitude(n)));
    add(BigDecimal.class, JdkValues::reportDecimal);
    add(URI.class, JdkValues::reportUri);
    add(StringBuilder.class, (text, walk) -> walk.addBlock(Strings.buffer(text, text.capacity())));
    add(StringBuffer.class, (text, walk) -> walk.addBlock(Strings.buffer(text, text.capacity())));
    add(StringWriter.class, (writer, walk) -> walk.visit(writer.getBuffer()));
    add(StringJoiner.class, (joiner, walk) -> walk.add(2L * joiner.length()));
    add(CharArrayWriter.class, (writer, walk) -> walk.add(Layout.array(writer.size() * 3L / 2, 2)));
    add(ByteArrayInputStream.class, (in, walk) -> window(Layout.array(in.available(), 1), walk));
    add(BitSet.class, (bits, walk) -> walk.addBlock(Layout.array(bits.size() / Long.SIZE, 8)));
    add(Buffer.class, JdkValues::reportBuffer);
    add(Optional.class, (optional, walk) -> walk.visit(((Optional<?>) optional).orElse(null)));
    add(AtomicReference.class, (atomic, walk) -> walk.visit(atomic.get()));
    add(AtomicMarkableReference.class, (atomic, walk) -> walk.visit(atomic.getReference()));
    add(AtomicStampedReference.class, (atomic, walk) -> walk.visit(atomic.getReference()));
    add(AtomicIntegerArray.class, (array, walk) -> walk.add(Layout.array(array.length(), 4)));
    add(AtomicLongArray.class, (array, walk) -> walk.add(Layout.array(array.length(), 8)));
    add(AtomicReferenceArray.class, JdkValues::reportAtomicArray);
    add(FutureTask.class, JdkValues::reportTask);
    add(ArrayBlockingQueue.class, JdkValues::reportQueue);
    add(Path.of("").getClass(), (path, walk) -> walk.add(2 * Strings.sizeOf(path.toString())));

    add(LocalDateTime.class, (t, walk) -> both(t.toLocalDate(), t.toLocalTime(), walk));
    add(OffsetDateTime.class, (t, walk) -> both(t.toLocalDateTime(), t.getOffset(), walk));
    add(OffsetTime.class, (t, walk) -> both(t.toLocalTime(), t.getOffset(), walk));
    add(
        ZonedDateTime.class,
        (t, walk) -> {
          walk.visit(t.toLocalDateTime());
          both(t.getOffset(), t.getZone(), walk);
        });
    add(ZoneOffset.class, (offset, walk) -> walk.visit(offset.getId()));
    add(ZoneId.of("UTC").getClass(), (zone, walk) -> walk.visit(zone.getId()));

    Map<Object, Object> linked = new LinkedHashMap<>(Map.of(1, 1));
    for (Map.Entry<?, ?> entry :
        List.<Map.Entry<?, ?>>of(
            Map.entry(1, 1),
            new AbstractMap.SimpleEntry<>(1, 1),
            new AbstractMap.SimpleImmutableEntry<>(1, 1),
            linked.entrySet().iterator().next(),
            new HashMap<>(linked).entrySet().iterator().next(),
            new TreeMap<>(linked).entrySet().iterator().next())) {
      // The entry of a map keeps its neighbours alive.
      add(
          entry.getClass(),
          (e, walk) -> {
            both(e.getKey(), e.getValue(), walk);
            walk.doubt(Doubt.SLIGHT);
          });
    }
  }

  private JdkValues() {}

  private static <T> void add(Class<T> type, BiConsumer<T, Walk> contents) {
    CONTENTS.put(type, (holder, walk) -> contents.accept(type.cast(holder), walk));
  }

  /** Tells whether the fields that this class declares refer to nothing worth counting. */
  static boolean isFlat(Class<?> type) {
    return type == Date.class
        || type == AbstractMap.class
        || type == Reference.class
        || (Types.isJdk(type) && EnumSet.class.isAssignableFrom(type));
  }

  /** Returns how to measure the part that {@code type} inherits from a known class. */
  static @Nullable Contents contents(Class<?> type, Class<?> jdkClass) {
    if (jdkClass == ByteArrayOutputStream.class) {
      InheritedMethod writeTo = InheritedMethod.find(type, jdkClass, "writeTo", OutputStream.class);
      return writeTo == null ? null : (out, walk) -> reportStream(writeTo, out, walk);
    } else if (jdkClass == CompletableFuture.class) {
      InheritedMethod getNow = InheritedMethod.find(type, jdkClass, "getNow", Object.class);
      return getNow == null ? null : (future, walk) -> reportFuture(getNow, future, walk);
    } else if (Types.isJdk(type)) {
      return CONTENTS.get(Buffer.class.isAssignableFrom(type) ? Buffer.class : jdkClass);
    }
    if (jdkClass == BigDecimal.class) {
      return inherited(type, jdkClass, "unscaledValue", (digits, walk) -> walk.visit(digits));
    } else if (jdkClass == BitSet.class) {
      return inherited(type, jdkClass, "size", (bits, walk) -> walk.add((Integer) bits / 8));
    } else if (Map.Entry.class.isAssignableFrom(jdkClass)) {
      return inheritedEntry(type, jdkClass);
    }
    return READ_BY_FINAL_METHODS.contains(jdkClass) ? CONTENTS.get(jdkClass) : null;
  }

  private static @Nullable Contents inheritedEntry(Class<?> type, Class<?> jdkClass) {
    InheritedMethod key = InheritedMethod.find(type, jdkClass, "getKey");
    InheritedMethod value = InheritedMethod.find(type, jdkClass, "getValue");
    return key == null || value == null
        ? null
        : (entry, walk) -> both(key.call(entry, null), value.call(entry, null), walk);
  }

  private static @Nullable Contents inherited(
      Class<?> type, Class<?> jdkClass, String getter, Contents ofResult) {
    InheritedMethod method = InheritedMethod.find(type, jdkClass, getter);
    return method == null
        ? null
        : (holder, walk) -> ofResult.report(method.call(holder, null), walk);
  }

  private static void reportUri(URI uri, Walk walk) {
    walk.visitAll(
        new @Nullable Object[] {
          uri.toString(),
          uri.getScheme(),
          uri.getRawAuthority(),
          uri.getHost(),
          uri.getRawPath(),
          uri.getRawQuery(),
          uri.getRawFragment()
        });
  }

  private static void both(@Nullable Object first, @Nullable Object second, Walk walk) {
    walk.visit(first);
    walk.visit(second);
  }

  private static long magnitude(BigInteger number) {
    return Layout.array((number.bitLength() + 31L) / Integer.SIZE, 4);
  }

  @SuppressWarnings("ReferenceEquality") // Only a decimal that keeps its digits returns them twice.
  private static void reportDecimal(BigDecimal number, Walk walk) {
    BigInteger digits = number.unscaledValue();
    if (digits.getClass() != BigInteger.class) {
      walk.visit(digits);
    } else if (digits.bitLength() > 5 && digits == number.unscaledValue()) {
      walk.add(BIG_INTEGER + magnitude(digits));
    }
  }

  /** A direct buffer counts too: its memory is off the heap, but only eviction frees it. */
  private static void reportBuffer(Buffer buffer, Walk walk) {
    if (buffer.hasArray()) {
      walk.visit(buffer.array());
      return;
    }
    int width = 8;
    if (buffer instanceof ByteBuffer) {
      width = 1;
    } else if (buffer instanceof CharBuffer || buffer instanceof ShortBuffer) {
      width = 2;
    } else if (buffer instanceof IntBuffer || buffer instanceof FloatBuffer) {
      width = 4;
    }
    long bytes = Layout.array(buffer.capacity(), width);
    if (buffer.isDirect()) {
      walk.add(bytes);
    } else {
      window(bytes, walk);
    }
  }

  /** Counts the part that shows of an array which may be far larger. */
  private static void window(long bytes, Walk walk) {
    walk.addBlock(bytes);
    walk.doubt(Doubt.BLIND);
  }

  private static void reportAtomicArray(AtomicReferenceArray<?> array, Walk walk) {
    Object[] elements = new Object[array.length()];
    Arrays.setAll(elements, array::get);
    walk.visit(elements);
  }

  private static void reportQueue(ArrayBlockingQueue<?> queue, Walk walk) {
    Object[] elements = queue.toArray();
    walk.add(Layout.references((long) elements.length + queue.remainingCapacity()));
    walk.visitAll(elements);
  }

  /** The stream hands over its own array, whose capacity nothing else reveals. */
  private static void reportStream(InheritedMethod writeTo, Object stream, Walk walk) {
    byte[][] array = new byte[1][];
    writeTo.call(
        stream,
        new OutputStream() {
          @Override
          public void write(int value) {}

          @Override
          public void write(byte[] bytes, int offset, int length) {
            array[0] = bytes;
          }
        });
    walk.visit(array[0]);
  }

  private static void reportFuture(InheritedMethod getNow, Object future, Walk walk) {
    Object result;
    try {
      result = getNow.call(future, null);
    } catch (RuntimeException failedOrUnreadable) {
      result = failedOrUnreadable;
    }
    walk.visit(result);
  }

  private static void reportTask(FutureTask<?> task, Walk walk) {
    if (!task.isDone() || task.isCancelled()) {
      return;
    }
    try {
      walk.visit(task.get());
    } catch (ExecutionException e) {
      walk.visit(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
