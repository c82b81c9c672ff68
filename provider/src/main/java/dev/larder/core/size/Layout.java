package dev.larder.core.size;

import com.sun.management.HotSpotDiagnosticMXBean;
import dev.larder.core.types.Types;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Field;

/** How this JVM lays out objects, read from its options. */
final class Layout {
  private static final long COMPRESSIBLE_HEAP = 31L << 30;
  private static final int UNKNOWN_FIELDS_BYTES = 64;

  static final int REFERENCE =
      flag("UseCompressedOops", Runtime.getRuntime().maxMemory() < COMPRESSIBLE_HEAP) ? 4 : 8;
  static final boolean COMPACT_STRINGS = flag("CompactStrings", true);

  private static final int HEADER =
      flag("UseCompactObjectHeaders", false)
          ? 8
          : flag("UseCompressedClassPointers", true) ? 12 : 16;
  private static final int ALIGNMENT = Integer.parseInt(option("ObjectAlignmentInBytes", "8"));

  /** Until JDK 22, the elements of every array began on a multiple of eight. */
  private static final int ARRAY_HEADER =
      Runtime.version().feature() >= 22 ? HEADER + 4 : (HEADER + 4 + 7) & -8;

  private Layout() {}

  /** The size of an instance, without anything it refers to. */
  static long instance(Class<?> type) {
    long bytes = HEADER;
    for (Class<?> level = type; level != null; level = level.getSuperclass()) {
      try {
        for (Field field : Types.instanceFields(level)) {
          bytes += slot(field.getType());
        }
      } catch (LinkageError missingFieldType) {
        bytes += UNKNOWN_FIELDS_BYTES;
      }
    }
    return align(bytes);
  }

  /** The size of an instance with so many references and further bytes of primitive fields. */
  static long instance(int references, int primitiveBytes) {
    return align(HEADER + (long) references * REFERENCE + primitiveBytes);
  }

  static long array(long length, int elementBytes) {
    return align(ARRAY_HEADER + length * elementBytes);
  }

  static long references(long length) {
    return array(length, REFERENCE);
  }

  /** The bytes that a field or array element of this type takes. */
  static int slot(Class<?> type) {
    if (!type.isPrimitive()) {
      return REFERENCE;
    } else if (type == long.class || type == double.class) {
      return 8;
    } else if (type == int.class || type == float.class) {
      return 4;
    }
    return type == char.class || type == short.class ? 2 : 1;
  }

  private static long align(long bytes) {
    return (bytes + ALIGNMENT - 1) & -ALIGNMENT;
  }

  static boolean flag(String name, boolean usual) {
    return Boolean.parseBoolean(option(name, String.valueOf(usual)));
  }

  static String option(String name, String usual) {
    try {
      return ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
          .getVMOption(name)
          .getValue();
    } catch (RuntimeException | LinkageError otherJvmOrRelease) {
      return usual;
    }
  }
}
