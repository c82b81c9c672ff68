package dev.larder.copy;

import java.util.Arrays;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What libraries promise of their classes and a declaration does not show. Known by name. */
final class LibraryTypes {
  private static final Set<String> NEVER_COPIED =
      Set.of(
          "com.google.protobuf.ByteString",
          "com.google.protobuf.GeneratedMessage",
          "com.google.protobuf.GeneratedMessageLite",
          "com.google.protobuf.GeneratedMessageV3",
          // Parts of the mapping and not of the data. Hibernate puts them in a query's cached
          // result, and uses that result only if it gets the very same ones back.
          "org.hibernate.type.BasicType",
          "org.hibernate.type.descriptor.java.JavaType");

  /** Guava's views are left out: a copy of one lets go of the larger collection behind it. */
  private static final Pattern READ_ONLY_CONTAINERS =
      Pattern.compile(
          "com\\.google\\.common\\.collect\\."
              + "((Regular|Singleton|JdkBacked)Immutable(List|Set|SortedSet|Map|BiMap)"
              + "|Immutable(EnumSet|EnumMap|SortedMap))");

  private LibraryTypes() {}

  /** Tells whether a cache and its callers may share every instance. */
  static boolean isShared(@Nullable Class<?> type) {
    return type != null
        && (NEVER_COPIED.contains(type.getName())
            || isShared(type.getSuperclass())
            || Arrays.stream(type.getInterfaces()).anyMatch(LibraryTypes::isShared));
  }

  /** Tells whether this is a collection or map that is immutable if its contents are. */
  static boolean isReadOnlyContainer(Class<?> type) {
    return READ_ONLY_CONTAINERS.matcher(type.getName()).matches();
  }
}
