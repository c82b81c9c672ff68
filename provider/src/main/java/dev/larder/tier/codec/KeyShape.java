package dev.larder.tier.codec;

import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The parts that make up the identity of an application's key class, and the way back from them.
 *
 * <p>Most classes are equal only to their own kind, and their parts are fields. One whose {@code
 * equals} takes any instance of a supertype belongs to that type's <em>family</em>. It is stored
 * under the family's name, by what the supertype shows of it, so that all members get one form.
 */
final class KeyShape {
  /** Holds refusals too, so that no class is scanned twice. */
  private static final ClassValue<Object> SHAPES =
      new ClassValue<>() {
        @Override
        protected Object computeValue(Class<?> type) {
          try {
            return new KeyShape(type);
          } catch (Refusal e) {
            return String.valueOf(e.getMessage());
          } catch (InaccessibleObjectException e) {
            return "%s does not open package %s to module dev.larder"
                .formatted(type.getModule(), type.getPackageName());
          } catch (ReflectiveOperationException e) {
            return "an instance of " + type.getName() + " cannot be made: " + e;
          }
        }
      };

  /** One comparison reads a field twice, once in each key. */
  private static final int READS_OF_TWO_COMPARISONS = 4;

  final Class<?> type;

  /** The class itself, or its family. */
  final Class<?> storedAs;

  final List<Part> parts = new ArrayList<>();
  final long fingerprint;

  /** The parts that hold a hash code, which a constructor computed from the others. */
  final BitSet hashParts = new BitSet();

  /** Whether the hash code may differ between JVMs even if those of the parts do not. */
  final boolean hashVaries;

  /** Whether no instance has a part that its {@code equals} ignores. */
  final boolean everyPartCounts;

  /** Whether {@code equals} may compare one field with another. */
  final boolean mayCompareAcross;

  /** See {@link EqualityScan#doubtful}. */
  final boolean doubtful;

  /** See {@link EqualityScan#relatesClasses}. */
  final boolean relatesClasses;

  private final KeyFactory factory;
  private final boolean keepsHashInFamily;
  private @Nullable Field hashField;
  private List<Method> restorers = List.of();

  private KeyShape(Class<?> type) throws ReflectiveOperationException {
    if (Classes.belongsToJdk(type) || !Types.isConcrete(type)) {
      throw Refusal.formless(type);
    }
    this.type = type;
    KeyCode code = new KeyCode(type);
    EqualityScan equality = new EqualityScan(type, code);
    HashScan hash = new HashScan(type, code);
    List<Field> fields = identityFields(equality, hash);
    storedAs = hasRelatives(equality.kind()) ? equality.kind() : type;
    keepsHashInFamily = isInFamily() && (hashField != null || fields.removeAll(hash.kept));
    fields.stream()
        .filter(field -> field.getDeclaringClass().isAssignableFrom(storedAs))
        .forEach(field -> parts.add(Part.of(field)));
    if (isInFamily()) {
      equality.getters.forEach(this::addGetter);
    }
    // Reflection promises no order. The sort is stable, so a hidden field stays after its hider.
    parts.sort(Comparator.comparing(Part::name));
    for (int i = 0; i < parts.size(); i++) {
      hashParts.set(i, !isInFamily() && hash.kept.contains(parts.get(i).field()));
    }
    hashVaries = hash.varies;
    everyPartCounts = equality.implicit;
    doubtful = equality.doubtful;
    relatesClasses = equality.relatesClasses;
    mayCompareAcross =
        doubtful
            || equality.compared.values().stream().anyMatch(n -> n >= READS_OF_TWO_COMPARISONS);
    factory =
        type.isRecord()
            ? KeyFactory.forRecord(type, parts)
            : KeyFactory.forClass(type, parts, hashField, restorers);
    fingerprint =
        Fingerprint.of(
            parts.stream()
                .map(part -> part.name() + ':' + part.type().getName() + ';')
                .collect(Collectors.joining("", isInFamily() ? "*" : "", storesHash() ? "#" : "")));
  }

  /** Returns a class's shape, or throws the {@link Refusal} that says why it has none. */
  static KeyShape of(Class<?> type) {
    Object found = SHAPES.get(type);
    if (found instanceof KeyShape shape) {
      return shape;
    }
    throw new Refusal(found.toString());
  }

  static Optional<KeyShape> find(Class<?> type) {
    return SHAPES.get(type) instanceof KeyShape shape ? Optional.of(shape) : Optional.empty();
  }

  boolean isInFamily() {
    return !storedAs.equals(type);
  }

  /** Whether a hash code follows the parts. It cannot in a family, where only some may keep one. */
  boolean storesHash() {
    return hashField != null && !isInFamily();
  }

  @Nullable Object[] read(Object key) {
    @Nullable Object[] values = new Object[parts.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = parts.get(i).read(key);
    }
    return values;
  }

  /** Makes a key from its parts, and from its hash code if that is {@link #storesHash stored}. */
  Object create(@Nullable Object[] values, int hash) {
    return keepsHashInFamily ? construct(values) : create(factory, values, hash);
  }

  /** Like {@link #create}, but makes an instance of a subclass, whose own fields stay blank. */
  Object createAs(Class<?> subclass, @Nullable Object[] values, int hash) {
    return create(Subclass.of(subclass).factoryFor(this), values, hash);
  }

  KeyFactory factoryFor(Class<?> subclass) {
    try {
      return KeyFactory.forClass(subclass, parts, hashField, restorers);
    } catch (ReflectiveOperationException e) {
      throw new Refusal("an instance of " + subclass.getName() + " cannot be made", e);
    }
  }

  /** Makes a key with one of its constructors, which computes its hash code anew. */
  Object construct(@Nullable Object[] values) {
    return ConstructorSearch.rebuild(type, values, key -> hasParts(key, values));
  }

  boolean hasParts(Object key, @Nullable Object[] values) {
    for (int i = 0; i < values.length; i++) {
      if (!hashParts.get(i) && !Objects.deepEquals(parts.get(i).read(key), values[i])) {
        return false;
      }
    }
    return true;
  }

  private Object create(KeyFactory maker, @Nullable Object[] values, int hash) {
    try {
      return maker.create(values, hash);
    } catch (ReflectiveOperationException | IOException | IllegalArgumentException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new Refusal(
          type.getName() + " cannot be rebuilt from the fields that its equals compares: " + cause,
          cause);
    }
  }

  /** Returns the fields to store, and notes how those that follow from them are restored. */
  private List<Field> identityFields(EqualityScan equality, HashScan hash) {
    List<Field> fields = new ArrayList<>();
    for (Field field : KeyCode.fields(type)) {
      boolean compared = equality.compared.containsKey(field);
      boolean hashed = hash.hashed.contains(field);
      if (hash.memos.contains(field) || !(compared || hashed)) {
        continue;
      }
      // The name tells a kept hash code that equals compares as a short cut from an id.
      boolean derived =
          !type.isRecord() && (!compared || (hashed && HashScan.mentionsHash(field.getName())));
      if (derived
          && Modifier.isTransient(field.getModifiers())
          && !KeyFactory.restorers(type).isEmpty()) {
        restorers = KeyFactory.restorers(type);
      } else if (derived && field.getType() == int.class && hash.hashed.size() == 1) {
        field.setAccessible(true);
        hashField = field;
      } else {
        fields.add(field);
      }
    }
    return fields;
  }

  private boolean hasRelatives(Class<?> kind) {
    Class<?>[] permitted = kind.getPermittedSubclasses();
    boolean onlyChild =
        (permitted != null && List.of(permitted).equals(List.of(type)) && !Types.isConcrete(kind))
            // AutoValue writes the one subclass of an abstract class.
            || type.getSimpleName().startsWith("AutoValue_");
    return !onlyChild;
  }

  /** Adds a method of the family, unless it only returns a field that is a part already. */
  private void addGetter(String name, Optional<Field> source) {
    if (source.isPresent() && parts.stream().map(Part::field).anyMatch(source.get()::equals)) {
      return;
    }
    List<Class<?>> owners = new ArrayList<>(Types.supertypes(storedAs));
    owners.add(Object.class);
    owners.stream()
        .flatMap(owner -> List.of(owner.getDeclaredMethods()).stream())
        .filter(method -> method.getName().equals(name) && method.getParameterCount() == 0)
        .filter(method -> !method.isBridge())
        .findFirst()
        .ifPresent(method -> parts.add(Part.of(method, source.orElse(null))));
  }
}
