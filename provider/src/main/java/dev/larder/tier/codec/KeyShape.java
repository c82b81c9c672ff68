package dev.larder.tier.codec;

import java.io.IOException;
import java.io.Serializable;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The fields that make up the identity of an application's key class: its parts. */
final class KeyShape {
  private static final ClassValue<KeyShape> SHAPES =
      new ClassValue<>() {
        @Override
        protected KeyShape computeValue(Class<?> type) {
          try {
            return new KeyShape(type);
          } catch (InaccessibleObjectException e) {
            throw new Refusal(
                "%s does not open package %s to module dev.larder"
                    .formatted(type.getModule(), type.getPackageName()),
                e);
          } catch (ReflectiveOperationException e) {
            throw new Refusal("an instance of " + type.getName() + " cannot be made: " + e, e);
          }
        }
      };

  /** One comparison reads a field twice, once in each key. */
  private static final int READS_OF_TWO_COMPARISONS = 4;

  private final Class<?> type;
  private final List<Field> fields = new ArrayList<>();
  private final @Nullable Object[] blanks;
  private final KeyFactory factory;
  private final long fingerprint;
  private final boolean keepsHash;
  private final boolean everyPartCounts;
  private final boolean mayCompareAcross;

  private KeyShape(Class<?> type) throws ReflectiveOperationException {
    if (Classes.belongsToJdk(type) || type.isInterface() || type.isArray()) {
      throw new Refusal(type.getTypeName() + " has no form that is the same for equal instances");
    } else if (!type.isRecord() && !Serializable.class.isAssignableFrom(type)) {
      throw new Refusal(type.getName() + " is neither a record nor Serializable");
    }
    this.type = type;
    EqualityScan scan = new EqualityScan(type);
    List<Method> restorers = List.of();
    Field hashField = null;
    for (Field field : EqualityScan.fields(type)) {
      boolean compared = scan.compared.containsKey(field);
      if (scan.memos.contains(field) || !(compared || scan.hashed.contains(field))) {
        continue;
      }
      field.setAccessible(true);
      boolean derived = !type.isRecord() && (!compared || isNamedHash(field, scan));
      if (derived && isTransient(field) && !KeyFactory.restorers(type).isEmpty()) {
        restorers = KeyFactory.restorers(type);
      } else if (derived && field.getType() == int.class && scan.hashed.size() == 1) {
        hashField = field;
      } else {
        fields.add(field);
      }
    }
    // Reflection promises no order. The sort is stable, so a hidden field stays after its hider.
    fields.sort(Comparator.comparing(Field::getName));
    blanks = fields.stream().map(field -> KeyFactory.blank(field.getType())).toArray();
    keepsHash = hashField != null;
    everyPartCounts = scan.implicit;
    mayCompareAcross =
        scan.compared.values().stream().anyMatch(reads -> reads >= READS_OF_TWO_COMPARISONS);
    factory =
        type.isRecord()
            ? KeyFactory.forRecord(type, fields)
            : KeyFactory.forClass(type, fields, hashField, restorers);
    fingerprint =
        Fingerprint.of(
            fields.stream()
                .map(field -> field.getName() + ':' + field.getType().getName() + ';')
                .collect(Collectors.joining("", "", keepsHash ? "#" : "")));
  }

  static KeyShape of(Class<?> type) {
    return SHAPES.get(type);
  }

  long fingerprint() {
    return fingerprint;
  }

  /** Whether the hash code is kept in a field that only the key's constructor can compute. */
  boolean keepsHash() {
    return keepsHash;
  }

  int partCount() {
    return fields.size();
  }

  Class<?> partType(int index) {
    return fields.get(index).getType();
  }

  Object create(@Nullable Object[] parts, int hash) {
    try {
      return factory.create(parts, hash);
    } catch (ReflectiveOperationException | IOException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new Refusal(
          type.getName() + " cannot be rebuilt from the fields that its equals compares: " + cause,
          cause);
    }
  }

  /**
   * Returns a key's parts, with blanks for those that do not count in this instance, such as a name
   * that is compared only while the id is null.
   */
  @Nullable Object[] significantParts(Object key) {
    @Nullable Object[] parts = new Object[fields.size()];
    for (int i = 0; i < parts.length; i++) {
      try {
        parts[i] = fields.get(i).get(key);
      } catch (IllegalAccessException e) {
        throw new Refusal(fields.get(i) + " cannot be read", e);
      }
    }
    if (everyPartCounts) {
      return parts;
    }
    for (int i = 0; i < parts.length; i++) {
      Object part = parts[i];
      // A lone reference must count, and blanking it would often only make equals throw.
      if (!Objects.equals(part, blanks[i]) && (parts.length > 1 || blanks[i] != null)) {
        parts[i] = blanks[i];
        if (!makesEqualKey(parts, key)) {
          parts[i] = part;
        }
      }
    }
    if (mayCompareAcross) {
      refuseInterchangeableParts(parts, key);
    }
    return parts;
  }

  /** Catches the unordered pair, whose {@code equals} compares each field with both. */
  private void refuseInterchangeableParts(@Nullable Object[] parts, Object key) {
    for (int i = 0; i < parts.length; i++) {
      for (int j = 0; j < i; j++) {
        if (partType(i).equals(partType(j)) && !Objects.deepEquals(parts[i], parts[j])) {
          @Nullable Object[] swapped = parts.clone();
          swapped[i] = parts[j];
          swapped[j] = parts[i];
          if (makesEqualKey(swapped, key)) {
            throw new Refusal(
                "the equals method of %s lets %s and %s change places"
                    .formatted(type.getName(), fields.get(j).getName(), fields.get(i).getName()));
          }
        }
      }
    }
  }

  private boolean makesEqualKey(@Nullable Object[] parts, Object key) {
    // With the key's own arrays, a flag that chooses between identity and content would not count.
    @Nullable Object[] copies = parts.clone();
    for (int i = 0; i < copies.length; i++) {
      copies[i] = copyIfArray(copies[i]);
    }
    try {
      Object other = factory.create(copies, keepsHash ? key.hashCode() : 0);
      return key.equals(other) && other.equals(key) && key.hashCode() == other.hashCode();
    } catch (ReflectiveOperationException | IOException | RuntimeException e) {
      return false; // The class does not take these parts, so they are not the key's.
    }
  }

  private static @Nullable Object copyIfArray(@Nullable Object part) {
    if (part == null || !part.getClass().isArray()) {
      return part;
    }
    int length = Array.getLength(part);
    Object copy = Array.newInstance(part.getClass().getComponentType(), length);
    System.arraycopy(part, 0, copy, 0, length);
    return copy;
  }

  /** Tells a kept hash code that {@code equals} compares as a short cut from an id. */
  private static boolean isNamedHash(Field field, EqualityScan scan) {
    return scan.hashed.contains(field) && field.getName().toLowerCase(Locale.ROOT).contains("hash");
  }

  private static boolean isTransient(Field field) {
    return Modifier.isTransient(field.getModifiers());
  }
}
