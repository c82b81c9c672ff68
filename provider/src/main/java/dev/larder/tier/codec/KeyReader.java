package dev.larder.tier.codec;

import java.lang.reflect.Array;
import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads one key that {@link KeyWriter} wrote. */
final class KeyReader {
  private final Input in;
  private final Classes classes;
  private final @Nullable UserCodec user;
  private int depth;

  KeyReader(Input in, Classes classes, @Nullable UserCodec user) {
    this.user = user;
    this.in = in;
    this.classes = classes;
  }

  @Nullable Object read() {
    int tag = in.readByte();
    if (tag == Tag.NULL) {
      return null;
    } else if (tag < Tag.BYTES) {
      return Scalar.read(tag, in);
    } else if (++depth > KeyWriter.MAX_DEPTH) {
      throw new Refusal("it is nested deeper than the limit of " + KeyWriter.MAX_DEPTH);
    }
    Object part = readCompound(tag);
    depth--;
    return part;
  }

  private Object readCompound(int tag) {
    return switch (tag) {
      case Tag.BYTES -> in.readBlock();
      case Tag.USER -> UserCodec.read(user, in);
      case Tag.LIST -> readElements();
      case Tag.SET -> new LinkedHashSet<>(readElements());
      case Tag.MAP -> readMap();
      case Tag.ARRAY -> readElements().toArray();
      case Tag.PRIMITIVE_ARRAY -> readPrimitives(readClass());
      case Tag.ENUM -> readConstant(readClass());
      case Tag.CLASS -> readClass();
      case Tag.OPTIONAL -> Optional.ofNullable(read());
      case Tag.OBJECT -> readObject(readClass());
      case Tag.TIMESTAMP -> JdkKeys.timestamp((Instant) Scalar.read(in.readByte(), in));
      case Tag.URI -> URI.create(in.readText());
      case Tag.LOCALE -> Locale.forLanguageTag(in.readText());
      default -> throw Refusal.damaged("unknown tag " + tag);
    };
  }

  private Class<?> readClass() {
    return classes.load(in.readText());
  }

  private List<@Nullable Object> readElements() {
    List<@Nullable Object> elements = new ArrayList<>();
    for (int left = in.readCount(); left > 0; left--) {
      elements.add(read());
    }
    return elements;
  }

  private Map<@Nullable Object, @Nullable Object> readMap() {
    Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
    for (int left = in.readCount(); left > 0; left--) {
      map.put(read(), read());
    }
    return map;
  }

  private Object readPrimitives(Class<?> component) {
    int length = in.readCount();
    Object array = Array.newInstance(component, length);
    for (int i = 0; i < length; i++) {
      Array.set(array, i, Scalar.read(in.readByte(), in));
    }
    return array;
  }

  private Object readConstant(Class<?> type) {
    String name = in.readText();
    Object[] constants = type.getEnumConstants();
    return Arrays.stream(constants == null ? new Object[0] : constants)
        .filter(constant -> ((Enum<?>) constant).name().equals(name))
        .findFirst()
        .orElseThrow(() -> Refusal.changed(type));
  }

  private Object readObject(Class<?> type) {
    KeyShape shape = KeyShape.of(type);
    if (in.readFixed() != shape.fingerprint()) {
      throw Refusal.changed(type);
    }
    @Nullable Object[] parts = new Object[shape.partCount()];
    for (int i = 0; i < parts.length; i++) {
      parts[i] = JdkKeys.convert(read(), shape.partType(i));
    }
    return shape.create(parts, shape.keepsHash() ? KeptHash.read(parts, in) : 0);
  }
}
