package dev.larder.config;

import java.io.Serializable;
import java.lang.invoke.MethodType;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * What reading a peer's file depends on, and what all such readers say alike.
 *
 * @param hasDisk tells whether the disk level's jar is there
 */
record PeerContext(ClassLoader classLoader, BooleanSupplier hasDisk, Warnings warnings) {
  private static final List<Class<?>> PRIMITIVES =
      List.of(
          boolean.class,
          byte.class,
          char.class,
          short.class,
          int.class,
          long.class,
          float.class,
          double.class);

  /** Notes a setting that only tunes the peer. */
  void ignore(String where, String what) {
    warnings.add(where, what + " only tunes the former cache, and has no effect on Larder");
  }

  /** Returns the refusal of a setting that cannot be dropped without changing results. */
  static SettingsException unsupported(String where, String what, String remedy) {
    return new SettingsException(
        where, what + " cannot work on Larder, and results would differ without it; " + remedy);
  }

  /** Notes that Larder's copying stands in for a class of the user's, if it can. */
  void replaceCopier(String where, String copier, Class<?> copied) {
    boolean mayBeSerializable =
        Serializable.class.isAssignableFrom(copied)
            || copied == Object.class
            || Modifier.isAbstract(copied.getModifiers());
    if (!mayBeSerializable) {
      throw unsupported(
          where, "the copier " + copier, "make " + copied.getName() + " Serializable");
    }
    warnings.add(
        where,
        "the copier %s is not used; Larder makes its own copies, of Serializable objects"
            .formatted(copier));
  }

  /** Finds a class by its binary name or as Java source spells it: {@code Map.Entry[]}. */
  Class<?> load(String name, String where) {
    String element = name;
    int dimensions = 0;
    while (element.endsWith("[]") && dimensions < HoconText.MAX_DEPTH) {
      element = element.substring(0, element.length() - 2);
      dimensions++;
    }
    Class<?> type = loadElement(element, where);
    for (int i = 0; i < dimensions; i++) {
      type = type.arrayType();
    }
    return MethodType.methodType(type).wrap().returnType();
  }

  private Class<?> loadElement(String name, String where) {
    for (Class<?> primitive : PRIMITIVES) {
      if (primitive.getName().equals(name)) {
        return primitive;
      }
    }
    var binary = new StringBuilder(name);
    for (int nesting = 0; nesting < HoconText.MAX_DEPTH; nesting++) {
      try {
        return Class.forName(binary.toString(), false, classLoader);
      } catch (ClassNotFoundException e) {
        int dot = binary.lastIndexOf(".");
        if (dot < 0) {
          break;
        }
        binary.setCharAt(dot, '$');
      } catch (LinkageError e) {
        throw new SettingsException(where, "the class " + name + " cannot be loaded: " + e);
      }
    }
    throw new SettingsException(where, "there is no class '" + name + "' on the class path");
  }
}
