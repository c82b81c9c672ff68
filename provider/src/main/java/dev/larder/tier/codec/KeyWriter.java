package dev.larder.tier.codec;

import java.lang.reflect.Array;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes of one key just what its {@code equals} can see, in an order that no JVM changes. */
final class KeyWriter {
  static final int MAX_DEPTH = 32;

  private final Output out;
  private final @Nullable UserCodec user;
  private int depth;

  /** How many enum constants and classes were met: their hash codes differ from JVM to JVM. */
  private int identityHashes;

  KeyWriter(Output out, @Nullable UserCodec user) {
    this.user = user;
    this.out = out;
  }

  void write(@Nullable Object part) {
    if (part == null) {
      out.writeByte(Tag.NULL);
    } else if (user != null && user.handles(part)) {
      user.write(part, out);
      identityHashes++;
    } else if (!Scalar.tryWrite(part, out)) {
      if (++depth > MAX_DEPTH) {
        throw new Refusal("it has a cycle, or is nested deeper than the limit of " + MAX_DEPTH);
      }
      writeCompound(part);
      depth--;
    }
  }

  private void writeCompound(Object part) {
    if (part instanceof Enum<?> constant) {
      writeNamed(Tag.ENUM, constant.getDeclaringClass());
      out.writeText(constant.name());
      identityHashes++;
    } else if (part instanceof Class<?> type) {
      writeNamed(Tag.CLASS, type);
      identityHashes++;
    } else if (part instanceof Object[] array) {
      writeInOrder(Tag.ARRAY, array);
    } else if (part instanceof byte[] bytes) {
      out.writeByte(Tag.BYTES);
      out.writeBlock(bytes);
    } else if (part.getClass().isArray()) {
      writePrimitives(part);
    } else if (part instanceof List<?> list) {
      writeInOrder(Tag.LIST, list.toArray());
    } else if (part instanceof Set<?> set) {
      requireNaturalOrder(set instanceof SortedSet<?> sorted ? sorted.comparator() : null);
      writeSorted(Tag.SET, set, this::write);
    } else if (part instanceof Map<?, ?> map) {
      requireNaturalOrder(map instanceof SortedMap<?, ?> sorted ? sorted.comparator() : null);
      writeSorted(Tag.MAP, map.entrySet(), this::writeEntry);
    } else if (part instanceof Optional<?> optional) {
      out.writeByte(Tag.OPTIONAL);
      write(optional.orElse(null));
    } else if (part instanceof URI uri) {
      out.writeByte(Tag.URI);
      out.writeText(JdkKeys.canonical(uri));
    } else if (part instanceof Locale locale) {
      out.writeByte(Tag.LOCALE);
      out.writeText(locale.toLanguageTag());
    } else if (part instanceof Date date && Classes.belongsToJdk(part.getClass())) {
      writeSqlDate(date);
    } else {
      writeObject(part);
    }
  }

  private void writeNamed(int tag, Class<?> type) {
    out.writeByte(tag);
    out.writeText(type.getName());
  }

  private void writeInOrder(int tag, @Nullable Object[] elements) {
    out.writeByte(tag);
    out.writeNumber(elements.length);
    for (Object element : elements) {
      write(element);
    }
  }

  private void writePrimitives(Object array) {
    writeNamed(Tag.PRIMITIVE_ARRAY, array.getClass().getComponentType());
    int length = Array.getLength(array);
    out.writeNumber(length);
    for (int i = 0; i < length; i++) {
      write(Array.get(array, i));
    }
  }

  private void writeEntry(Map.Entry<?, ?> entry) {
    write(entry.getKey());
    write(entry.getValue());
  }

  private <T> void writeSorted(int tag, Collection<T> members, Consumer<T> writer) {
    List<byte[]> encoded = new ArrayList<>();
    long total = 0;
    for (T member : members) {
      int start = out.size();
      writer.accept(member);
      total += out.size() - start;
      if (total > Codec.MAX_KEY_BYTES) {
        throw new Refusal("it is larger than the limit of " + Codec.MAX_KEY_BYTES + " bytes");
      }
      encoded.add(out.cut(start));
    }
    encoded.sort(Arrays::compareUnsigned);
    out.writeByte(tag);
    out.writeNumber(encoded.size());
    encoded.forEach(bytes -> out.write(bytes, 0, bytes.length));
  }

  /** A {@code java.sql.Date} or {@code Time} equals the plain date of the same moment. */
  @SuppressWarnings("JavaUtilDate") // Users' keys hold dates.
  private void writeSqlDate(Date date) {
    if (date.getClass().getName().equals(JdkKeys.TIMESTAMP)) {
      out.writeByte(Tag.TIMESTAMP);
      write(date.toInstant());
    } else {
      write(new Date(date.getTime()));
    }
  }

  private void writeObject(Object object) {
    KeyShape shape = KeyShape.of(object.getClass());
    writeNamed(Tag.OBJECT, object.getClass());
    out.writeFixed(shape.fingerprint());
    int identityHashesBefore = identityHashes;
    @Nullable Object[] parts = shape.significantParts(object);
    for (Object part : parts) {
      write(part);
    }
    if (shape.keepsHash()) {
      KeptHash.write(object, parts, identityHashes > identityHashesBefore, out);
    }
  }

  private static void requireNaturalOrder(@Nullable Comparator<?> comparator) {
    if (comparator != null) {
      throw new Refusal("it holds a sorted set or map whose comparator decides what is equal");
    }
  }
}
