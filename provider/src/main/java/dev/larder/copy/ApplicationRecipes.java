package dev.larder.copy;

import dev.larder.core.types.Types;
import java.io.Externalizable;
import java.io.ObjectInput;
import java.io.ObjectOutput;
import java.io.Serializable;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Decides from its declaration how to copy a class of the application or its libraries. */
final class ApplicationRecipes {
  /** From JDK 26, setting a final field by reflection draws a warning. */
  private static final boolean MAY_SET_FINAL_FIELDS = Runtime.version().feature() < 26;

  private ApplicationRecipes() {}

  static Recipe choose(Class<?> type) {
    if (LibraryTypes.isShared(type)) {
      return Recipe.IMMUTABLE;
    } else if (!Serializable.class.isAssignableFrom(type)) {
      return Recipe.NONE;
    }
    try {
      MethodHandle writeReplace = SerialAccess.hook(type, "writeReplace");
      if (writeReplace != null) {
        return new ReplacingRecipe(writeReplace, LibraryTypes.isReadOnlyContainer(type));
      } else if (type.isRecord()) {
        return forRecord(type);
      }
      return Externalizable.class.isAssignableFrom(type) ? forExternalizable(type) : forClass(type);
    } catch (ReflectiveOperationException | RuntimeException | LinkageError closedOrIncomplete) {
      return Recipe.NONE;
    }
  }

  private static Recipe forRecord(Class<?> type) throws ReflectiveOperationException {
    if (SerialAccess.hook(type, "readResolve") != null) {
      return Recipe.NONE;
    }
    return holdOnlyImmutables(Types.instanceFields(type))
        ? Recipe.IMMUTABLE
        : new RecordRecipe(type);
  }

  private static Recipe forExternalizable(Class<?> type) throws ReflectiveOperationException {
    Constructor<?> constructor = SerialAccess.externalConstructor(type);
    if (constructor == null) {
      return Recipe.NONE;
    }
    var whole =
        new HookedRecipe.Level(
            List.of(),
            SerialAccess.externalHook("writeExternal", ObjectOutput.class),
            SerialAccess.externalHook("readExternal", ObjectInput.class));
    MethodHandle readResolve = SerialAccess.hook(type, "readResolve");
    return new HookedRecipe(constructor, List.of(whole), readResolve, /* isStateless= */ false);
  }

  private static Recipe forClass(Class<?> type) throws ReflectiveOperationException {
    List<HookedRecipe.Level> levels = new ArrayList<>();
    List<Field> copied = new ArrayList<>();
    boolean isReadOnly = true;
    boolean usesStreams = false;
    Class<?> level = type;
    for (;
        level != Number.class && Serializable.class.isAssignableFrom(level);
        level = level.getSuperclass()) {
      if (Types.isJdk(level) || listsItsSerialFields(level)) {
        return Recipe.NONE;
      }
      List<Field> declared = Types.instanceFields(level);
      List<Field> written =
          declared.stream()
              .filter(field -> !Modifier.isTransient(field.getModifiers()))
              .sorted(Comparator.comparing(Field::getName))
              .toList();
      isReadOnly &=
          written.size() == declared.size()
              && written.stream().allMatch(ApplicationRecipes::isFinal);
      MethodHandle readObject = SerialAccess.hook(level, "readObject");
      MethodHandle writeObject = SerialAccess.hook(level, "writeObject");
      usesStreams |= readObject != null || writeObject != null;
      levels.add(0, new HookedRecipe.Level(written, writeObject, readObject));
      copied.addAll(0, written);
    }
    // An unserializable ancestor's state is made afresh by its constructor.
    isReadOnly &= level == Object.class || level == Number.class;

    Constructor<?> constructor = SerialAccess.constructor(type);
    MethodHandle readResolve = SerialAccess.hook(type, "readResolve");
    boolean hasHooks = usesStreams || readResolve != null;
    if (constructor == null) {
      return Recipe.NONE;
    } else if (isReadOnly && !hasHooks && holdOnlyImmutables(copied)) {
      return Recipe.IMMUTABLE;
    } else if (!MAY_SET_FINAL_FIELDS && copied.stream().anyMatch(ApplicationRecipes::isFinal)) {
      return Recipe.NONE;
    } else if (hasHooks) {
      boolean isStateless = copied.isEmpty() && !usesStreams;
      return new HookedRecipe(constructor, levels, readResolve, isStateless);
    }
    return new ObjectRecipe(constructor, copied, isReadOnly);
  }

  private static boolean listsItsSerialFields(Class<?> level) {
    return Arrays.stream(level.getDeclaredFields())
        .anyMatch(field -> field.getName().equals("serialPersistentFields"));
  }

  private static boolean holdOnlyImmutables(List<Field> fields) {
    return fields.stream().map(Field::getType).allMatch(Recipes::holdsOnlyImmutables);
  }

  private static boolean isFinal(Field field) {
    return Modifier.isFinal(field.getModifiers());
  }
}
