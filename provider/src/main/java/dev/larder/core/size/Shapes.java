package dev.larder.core.size;

import dev.larder.core.types.Types;
import java.io.Externalizable;
import java.io.ObjectOutputStream;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Works out the {@link Shape} of one class. */
final class Shapes {
  private static final Field[] NO_FIELDS = {};

  private final Class<?> type;
  private final List<Field> readable = new ArrayList<>();
  private int unreadable;
  private Doubt doubt = Doubt.NONE;

  private Shapes(Class<?> type) {
    this.type = type;
  }

  static Shape analyse(Class<?> type) {
    return new Shapes(type).analyse();
  }

  private Shape analyse() {
    if (type.isArray()) {
      Class<?> element = type.getComponentType();
      Contents elements = element.isPrimitive() ? null : (a, walk) -> walk.visitAll((Object[]) a);
      return shape(0, Layout.slot(element), elements);
    } else if (SharedTypes.includes(type)) {
      leaveOut(type);
      return shape(0, 0, null);
    }
    long bytes = Layout.instance(type);
    if (Proxy.isProxyClass(type)) {
      return shape(bytes, 0, (proxy, walk) -> walk.visit(Proxy.getInvocationHandler(proxy)));
    } else if (type == String.class || JdkValues.isFlat(type)) {
      return shape(bytes, 0, null);
    }

    Contents contents = null;
    for (Class<?> level = type; level != null && contents == null; level = level.getSuperclass()) {
      contents = Types.isJdk(level) ? jdkContents(level) : null;
      if (contents == null) {
        collectReferences(level);
      }
    }
    if (contents == null && unreadable > 0 && SerialFields.canRead(type)) {
      contents = new SerialFields(readable.size() + unreadable);
      readable.clear();
      doubt(Doubt.SLIGHT);
    } else if (unreadable > 0) {
      bytes += (long) unreadable * Shape.UNREADABLE_FIELD_BYTES;
      doubt(Doubt.BLIND);
    }
    return shape(bytes, 0, contents);
  }

  private Shape shape(long instanceBytes, int elementBytes, @Nullable Contents contents) {
    return new Shape(
        type.getName().hashCode(),
        instanceBytes,
        elementBytes,
        readable.toArray(NO_FIELDS),
        readable.stream().filter(this::isCopied).toArray(Field[]::new),
        contents,
        doubt);
  }

  private @Nullable Contents jdkContents(Class<?> jdkClass) {
    Contents collection = JdkCollections.contents(type, jdkClass);
    if (collection == null) {
      return JdkValues.contents(type, jdkClass);
    }
    doubt(JdkCollections.doubtAbout(jdkClass));
    return collection;
  }

  private void collectReferences(Class<?> level) {
    if (JdkValues.isFlat(level)) {
      return;
    }
    try {
      List<Field> fields = Types.instanceFields(level);
      for (Field field : fields) {
        if (field.getType().isPrimitive()) {
          continue;
        }
        if (SharedTypes.includes(field.getType()) || linksToAPeer(field, fields)) {
          leaveOut(field.getType());
        } else if (field.trySetAccessible()) {
          readable.add(field);
        } else {
          unreadable++;
        }
      }
    } catch (LinkageError missingFieldType) {
      unreadable++;
    }
  }

  /**
   * Two transient fields of an interface that the class itself has are its "previous" and "next" in
   * a list that someone else keeps, as a session does with enhanced entities. The neighbours are no
   * part of the value, and the list's keeper lets go of them.
   */
  private static boolean linksToAPeer(Field field, List<Field> all) {
    Class<?> peer = field.getType();
    return isTransient(field)
        && peer.isInterface()
        && !Types.isJdk(peer)
        && peer.isAssignableFrom(field.getDeclaringClass())
        && all.stream().filter(other -> other.getType() == peer && isTransient(other)).count() == 2;
  }

  /** A class that writes itself keeps its data in transient arrays or collections, if anywhere. */
  private boolean isCopied(Field field) {
    Class<?> held = field.getType();
    boolean isData =
        held.isArray()
            || Collection.class.isAssignableFrom(held)
            || Map.class.isAssignableFrom(held);
    return !isTransient(field) || (isData && writesItself());
  }

  private boolean writesItself() {
    try {
      for (Class<?> level = type; level != null; level = level.getSuperclass()) {
        if (Types.declared(level, "writeObject", ObjectOutputStream.class) != null
            || Types.declared(level, "writeReplace") != null) {
          return true;
        }
      }
    } catch (LinkageError missingParameterType) {
      return false;
    }
    return Externalizable.class.isAssignableFrom(type);
  }

  private static boolean isTransient(Field field) {
    return Modifier.isTransient(field.getModifiers());
  }

  /** A value can be the only owner of a class loader or an executor, but not of a constant. */
  private void leaveOut(Class<?> shared) {
    if (!Enum.class.isAssignableFrom(shared) && shared != Class.class) {
      doubt(Doubt.SLIGHT);
    }
  }

  private void doubt(Doubt more) {
    doubt = more.exceeds(doubt) ? more : doubt;
  }
}
