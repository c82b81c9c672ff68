package dev.larder.tier.codec;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Currency;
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
  private final Classes classes;
  private final @Nullable UserCodec user;
  private int depth;

  /** How many enum constants and classes were met. */
  private int names;

  /** How many parts were met, those among them, whose hash codes may differ from JVM to JVM. */
  private int varyingHashes;

  KeyWriter(Output out, Classes classes, @Nullable UserCodec user) {
    this.out = out;
    this.classes = classes;
    this.user = user;
  }

  void write(@Nullable Object part) {
    if (part == null) {
      out.writeByte(Tag.NULL);
    } else if (user != null && user.handles(part)) {
      user.write(part, out);
      varyingHashes++;
    } else if (Scalar.tryWrite(part, out)) {
      varyingHashes += part instanceof Currency ? 1 : 0;
    } else {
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
      names++;
      varyingHashes++;
    } else if (part instanceof Class<?> type) {
      writeNamed(Tag.CLASS, type);
      names++;
      varyingHashes++;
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
      JdkKeys.requireExactOrder(
          set instanceof SortedSet<?> sorted ? sorted.comparator() : null, set);
      writeSorted(Tag.SET, set, this::write);
    } else if (part instanceof Map<?, ?> map) {
      JdkKeys.requireExactOrder(
          map instanceof SortedMap<?, ?> sorted ? sorted.comparator() : null, map.keySet());
      writeSorted(Tag.MAP, map.entrySet(), this::writeEntry);
    } else if (part instanceof Optional<?> optional) {
      out.writeByte(Tag.OPTIONAL);
      write(optional.orElse(null));
    } else if (part instanceof URI uri) {
      out.writeByte(Tag.URI);
      out.writeText(JdkKeys.canonical(uri));
    } else if (part instanceof Locale locale
        && Locale.forLanguageTag(locale.toLanguageTag()).equals(locale)) {
      out.writeByte(Tag.LOCALE);
      out.writeText(locale.toLanguageTag());
    } else if (!tryWriteAsPlain(part) && !tryWriteKnown(part) && !tryWriteConstant(part)) {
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

  private boolean tryWriteAsPlain(Object part) {
    if (!(part instanceof Date || part instanceof Number)) {
      return false;
    }
    Object plain = JdkKeys.plain(part);
    if (plain instanceof Date date && plain.getClass().getName().equals(JdkKeys.TIMESTAMP)) {
      out.writeByte(Tag.TIMESTAMP);
      write(date.toInstant());
      return true;
    }
    return Scalar.tryWrite(plain, out);
  }

  private boolean tryWriteKnown(Object part) {
    Class<?> type = KnownTypes.supertypeOf(part.getClass()).orElse(null);
    List<?> parts = type == null ? null : KnownTypes.split(type, part);
    if (type == null || parts == null) {
      return false;
    }
    classes.noteStoredAs(type, part.getClass());
    writeNamed(Tag.KNOWN, type);
    out.writeNumber(parts.size());
    parts.forEach(this::write);
    varyingHashes++;
    return true;
  }

  private boolean tryWriteConstant(Object part) {
    Field holder = Constants.holderOf(part);
    if (holder != null) {
      writeNamed(Tag.CONSTANT, holder.getDeclaringClass());
      out.writeText(holder.getName());
      varyingHashes++;
    }
    return holder != null;
  }

  private void writeObject(Object given) {
    // Before anything of Larder's is attached to the class, which would pin Larder's class loader.
    if (Classes.belongsToJdk(given.getClass())) {
      throw Refusal.formless(given.getClass());
    }
    Subclass subclass = Subclass.of(given.getClass());
    Object object = subclass.lift(given);
    KeyShape shape = KeyShape.of(object.getClass());
    if (!shape.storedAs.equals(given.getClass())) {
      classes.noteStoredAs(shape.storedAs, subclass.isNameless() ? shape.type : given.getClass());
      if (shape.isInFamily()) {
        classes.noteStoredAs(shape.storedAs, shape.type);
      }
    }
    @Nullable Object[] values = Probe.significantParts(shape, object);
    int start = out.size();
    KeptHash.Variation variation = writeParts(Tag.OBJECT, shape, values);
    boolean sameInEveryJvm =
        (shape.hashParts.isEmpty() || !variation.isPossible())
            && (!shape.storesHash() || KeptHash.write(object, values, variation, out));
    if (!sameInEveryJvm) {
      out.cut(start);
      shape.hashParts.stream().forEach(i -> values[i] = null);
      writeParts(Tag.CONSTRUCTED, shape, values);
    }
    // What another member of the family hashes is not known here.
    varyingHashes += shape.hashVaries || shape.isInFamily() ? 1 : 0;
  }

  private KeptHash.Variation writeParts(int tag, KeyShape shape, @Nullable Object[] values) {
    writeNamed(tag, shape.storedAs);
    out.writeFixed(shape.fingerprint);
    int namesBefore = names;
    BitSet varying = new BitSet(0);
    for (int i = 0; i < values.length; i++) {
      int before = varyingHashes;
      write(values[i]);
      varying.set(i, varyingHashes > before);
    }
    return new KeptHash.Variation(varying, shape.hashVaries, names > namesBefore);
  }
}
