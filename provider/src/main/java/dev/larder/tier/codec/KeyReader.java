package dev.larder.tier.codec;

import java.lang.reflect.Array;
import java.lang.reflect.Type;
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

  /** Reads a part, as the expected type where equal ones come in several. */
  @Nullable Object read(Type expected) {
    int tag = in.readByte();
    if (tag == Tag.NULL) {
      return null;
    } else if (tag < Tag.BYTES) {
      return Conversions.convert(Scalar.read(tag, in), expected);
    } else if (++depth > KeyWriter.MAX_DEPTH) {
      throw new Refusal("it is nested deeper than the limit of " + KeyWriter.MAX_DEPTH);
    }
    Object part = readCompound(tag, expected);
    depth--;
    return Conversions.convert(part, expected);
  }

  private Object readCompound(int tag, Type expected) {
    Class<?> type = Types.erase(expected);
    Type element = type.isArray() ? type.getComponentType() : Types.argument(expected, 0);
    return switch (tag) {
      case Tag.BYTES -> in.readBlock();
      case Tag.USER -> UserCodec.read(user, in);
      case Tag.LIST -> readElements(element);
      case Tag.SET -> new LinkedHashSet<>(readElements(element));
      case Tag.MAP -> readMap(element, Types.argument(expected, 1));
      case Tag.ARRAY -> readElements(element).toArray();
      case Tag.PRIMITIVE_ARRAY -> readPrimitives(readClass());
      case Tag.ENUM -> readConstant(readClass());
      case Tag.CLASS -> readClass();
      case Tag.OPTIONAL -> Optional.ofNullable(read(element));
      case Tag.OBJECT, Tag.CONSTRUCTED -> readObject(tag, readClass(), type);
      case Tag.TIMESTAMP -> JdkKeys.timestamp((Instant) Scalar.read(in.readByte(), in));
      case Tag.URI -> URI.create(in.readText());
      case Tag.LOCALE -> Locale.forLanguageTag(in.readText());
      case Tag.KNOWN -> readKnown(readClass(), type);
      case Tag.CONSTANT -> Constants.read(readClass(), in.readText());
      default -> throw Refusal.damaged("unknown tag " + tag);
    };
  }

  private Class<?> readClass() {
    return classes.load(in.readText());
  }

  private List<@Nullable Object> readElements(Type expected) {
    List<@Nullable Object> elements = new ArrayList<>();
    for (int left = in.readCount(); left > 0; left--) {
      elements.add(read(expected));
    }
    return elements;
  }

  private Map<@Nullable Object, @Nullable Object> readMap(Type keys, Type values) {
    Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
    for (int left = in.readCount(); left > 0; left--) {
      map.put(read(keys), read(values));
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

  private Object readKnown(Class<?> type, Class<?> expected) {
    Object known = KnownTypes.build(type, readElements(Object.class));
    return known instanceof Map.Entry<?, ?> entry
        ? Entries.convert(entry, expected, classes)
        : known;
  }

  private Object readObject(int tag, Class<?> stored, Class<?> expected) {
    long fingerprint = in.readFixed();
    KeyShape shape = KeyShape.find(stored).orElse(null);
    if (shape == null || shape.fingerprint != fingerprint) {
      return readMemberOfFamily(stored, fingerprint, expected);
    }
    @Nullable Object[] values = readParts(shape);
    if (tag == Tag.CONSTRUCTED) {
      if (!shape.storesHash() && shape.hashParts.isEmpty()) {
        throw Refusal.changed(stored); // Stored bytes must not call just any constructor.
      }
      return shape.construct(values);
    }
    int hash = shape.storesHash() ? KeptHash.read(values, in) : 0;
    Object key = shape.create(values, hash);
    if (!classes.hasStoredAs(stored) && expected.isAssignableFrom(stored)) {
      return key;
    }
    // An application that uses a subclass alone casts its keys to that.
    return classes
        .subclasses(stored, expected)
        .findFirst()
        .filter(type -> !type.equals(stored))
        .filter(type -> Keys.isSameOnTrial(key, () -> shape.createAs(type, values, hash)))
        .map(type -> shape.createAs(type, values, hash))
        .orElse(key);
  }

  private Object readMemberOfFamily(Class<?> family, long fingerprint, Class<?> expected) {
    List<KeyShape> members =
        classes
            .subclasses(family, expected)
            .flatMap(type -> KeyShape.find(type).stream())
            .filter(shape -> shape.storedAs.equals(family) && shape.fingerprint == fingerprint)
            .toList();
    if (members.isEmpty()) {
      throw Types.isConcrete(family)
          ? Refusal.changed(family)
          : new Refusal("no key of its kind, " + family.getName() + ", has been used here yet");
    }
    @Nullable Object[] values = readParts(members.get(0));
    for (KeyShape member : members) {
      try {
        Object key = member.create(values, 0);
        if (member.hasParts(key, values)) {
          return key;
        }
      } catch (Refusal refused) {
        // Another member may take these parts.
      }
    }
    throw new Refusal("no subclass of " + family.getName() + " can be made from what it compares");
  }

  private @Nullable Object[] readParts(KeyShape shape) {
    @Nullable Object[] values = new Object[shape.parts.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = read(shape.parts.get(i).declaredType());
    }
    return values;
  }
}
