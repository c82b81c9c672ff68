package dev.larder.tier.codec;

import dev.larder.tier.codec.ClassFile.Instruction;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Leads from an instruction in a key class to the field or the code that it names. */
final class KeyCode {
  /** A method's code, which is empty if its class has no class file. */
  record Body(Class<?> owner, String signature, List<Instruction> instructions) {
    boolean isUnknown() {
      return instructions.isEmpty();
    }

    String id() {
      return owner.getName() + '.' + signature;
    }
  }

  private final Class<?> type;
  private final Map<Class<?>, Optional<ClassFile>> files = new HashMap<>();

  KeyCode(Class<?> type) {
    this.type = type;
  }

  /** Returns the instance fields that the application declares in a class and above it. */
  static List<Field> fields(Class<?> type) {
    return levels(type).stream()
        .flatMap(level -> Arrays.stream(level.getDeclaredFields()))
        .filter(field -> !Modifier.isStatic(field.getModifiers()))
        .toList();
  }

  /** Returns a class and then its superclasses, as far as they are not the JDK's. */
  static List<Class<?>> levels(Class<?> type) {
    List<Class<?>> levels = new ArrayList<>();
    for (Class<?> level = type;
        level != null && !Classes.belongsToJdk(level);
        level = level.getSuperclass()) {
      levels.add(level);
    }
    return levels;
  }

  /** Returns the method that a call on a key reaches, or null if that is the JDK's. */
  @Nullable Body method(String name, String descriptor) {
    return resolve(type, name, descriptor);
  }

  /** Returns the code of all methods and constructors of the class and its superclasses. */
  List<Body> allMethods() {
    List<Body> bodies = new ArrayList<>();
    for (Class<?> level : levels(type)) {
      fileOf(level)
          .ifPresent(
              file ->
                  file.methods().forEach((name, code) -> bodies.add(new Body(level, name, code))));
    }
    return bodies;
  }

  /** Returns the key's own method that a call reaches, or null if it is not a call on a key. */
  @Nullable Body target(Instruction call, Instruction previous) {
    Class<?> owner = Types.supertypeNamed(type, call.owner());
    if (owner == null) {
      return null;
    } else if (!owner.isInterface() && !Classes.belongsToJdk(owner)) {
      return resolve(call.isVirtual() ? type : owner, call.name(), call.descriptor());
    }
    // A getter called on a key through an interface, or toString through Object.
    boolean onKey = call.isVirtual() && previous.loadsVariable() && call.takesNoArguments();
    return onKey ? method(call.name(), call.descriptor()) : null;
  }

  /** Returns the static method of another class that a call reaches, unless that is the JDK's. */
  @Nullable Body helper(Instruction call) {
    Class<?> owner = call.opcode() == ClassFile.INVOKESTATIC ? load(call.owner()) : null;
    return owner == null ? null : resolve(owner, call.name(), call.descriptor());
  }

  /** Returns the code that gives a static field its value, unless that is the JDK's. */
  @Nullable Body initializer(Instruction access) {
    Class<?> owner = load(access.owner());
    return owner == null ? null : resolve(owner, "<clinit>", "()V");
  }

  /** Returns the key's own field that an instruction names, or null for another object's. */
  @Nullable Field field(Instruction access) {
    Class<?> owner = Types.supertypeNamed(type, access.owner());
    return owner == null
        ? null
        : fields(owner).stream()
            .filter(field -> field.getName().equals(access.name()))
            .findFirst()
            .orElse(null);
  }

  /** Returns whether an instruction names a member of the key's class or a superclass. */
  boolean isOwn(Instruction instruction) {
    return levels(type).stream().anyMatch(level -> level.getName().equals(instruction.owner()));
  }

  @Nullable Class<?> load(String name) {
    try {
      return Class.forName(name, false, type.getClassLoader());
    } catch (ClassNotFoundException | LinkageError e) {
      return null;
    }
  }

  private @Nullable Body resolve(Class<?> start, String name, String descriptor) {
    List<Class<?>> owners = levels(start);
    Types.supertypes(start).stream()
        .filter(each -> each.isInterface() && !Classes.belongsToJdk(each))
        .forEach(owners::add);
    String signature = name + descriptor;
    for (Class<?> owner : owners) {
      Optional<ClassFile> file = fileOf(owner);
      List<Instruction> code = file.map(found -> found.methods().get(signature)).orElse(null);
      if (code != null) {
        return new Body(owner, signature, code);
      } else if (file.isEmpty() && declares(owner, name)) {
        return new Body(owner, signature, List.of());
      }
    }
    return null;
  }

  private Optional<ClassFile> fileOf(Class<?> owner) {
    return files.computeIfAbsent(owner, ClassFile::of);
  }

  private static boolean declares(Class<?> owner, String name) {
    return Arrays.stream(owner.getDeclaredMethods()).anyMatch(each -> each.getName().equals(name));
  }
}
