package dev.larder.tier.codec;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The {@link KnownType}s of libraries, which are reached by name since Larder does not depend on
 * them. The parts of each are stored: they never change.
 */
final class LibraryTypes {
  private static final String GUAVA = "com.google.common.collect.";
  private static final String PROTOBUF = "com.google.protobuf.";

  static final List<KnownType> ALL =
      List.of(
          new KnownType(
              "org.springframework.data.domain.Sort",
              (type, sort) -> elements((Iterable<?>) sort),
              (type, orders) -> type.getMethod("by", List.class).invoke(null, orders)),
          new KnownType(
              "org.springframework.util.MimeType",
              (type, mime) ->
                  List.of(
                      get(type, mime, "getType"),
                      get(type, mime, "getSubtype"),
                      get(type, mime, "getParameters")),
              LibraryTypes::buildMimeType),
          new KnownType(
              PROTOBUF + "MessageLite", LibraryTypes::splitMessage, LibraryTypes::buildMessage),
          new KnownType(
              PROTOBUF + "ByteString",
              (type, bytes) -> List.of(get(type, bytes, "toByteArray")),
              (type, parts) -> type.getMethod("copyFrom", byte[].class).invoke(null, parts.get(0))),
          new KnownType(
              GUAVA + "Multiset", LibraryTypes::splitMultiset, LibraryTypes::buildMultiset),
          new KnownType(
              GUAVA + "Multimap",
              (type, multimap) -> List.of(get(type, multimap, "asMap")),
              LibraryTypes::buildMultimap),
          new KnownType(
              GUAVA + "Table",
              (type, table) -> List.of(get(type, table, "rowMap")),
              LibraryTypes::buildTable),
          new KnownType(GUAVA + "Range", LibraryTypes::splitRange, LibraryTypes::buildRange));

  private LibraryTypes() {}

  private static List<?> elements(Iterable<?> iterable) {
    List<Object> elements = new ArrayList<>();
    iterable.forEach(elements::add);
    return elements;
  }

  /** Makes the subclass that applications use, if they have it. */
  private static Object buildMimeType(Class<?> type, List<?> parts)
      throws ReflectiveOperationException {
    Class<?> made;
    try {
      made = Class.forName("org.springframework.http.MediaType", false, type.getClassLoader());
    } catch (ClassNotFoundException e) {
      made = type;
    }
    return made.getConstructor(String.class, String.class, Map.class).newInstance(parts.toArray());
  }

  /** Writes the entries of a map field in the order of their keys, which the default does not. */
  private static List<?> splitMessage(Class<?> type, Object message)
      throws ReflectiveOperationException {
    Class<?> streamType = sibling(type, "CodedOutputStream");
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Object stream = streamType.getMethod("newInstance", OutputStream.class).invoke(null, bytes);
    streamType.getMethod("useDeterministicSerialization").invoke(stream);
    type.getMethod("writeTo", streamType).invoke(message, stream);
    streamType.getMethod("flush").invoke(stream);
    return List.of(message.getClass(), bytes.toByteArray());
  }

  private static Object buildMessage(Class<?> type, List<?> parts)
      throws ReflectiveOperationException {
    Class<?> generated = ((Class<?>) parts.get(0)).asSubclass(type);
    return generated.getMethod("parseFrom", byte[].class).invoke(null, parts.get(1));
  }

  private static List<?> splitMultiset(Class<?> type, Object multiset)
      throws ReflectiveOperationException {
    Method count = type.getMethod("count", Object.class);
    Map<@Nullable Object, Object> counts = new HashMap<>();
    for (Object element : (Set<?>) get(type, multiset, "elementSet")) {
      counts.put(element, count.invoke(multiset, element));
    }
    return List.of(counts);
  }

  private static Object buildMultiset(Class<?> type, List<?> parts)
      throws ReflectiveOperationException {
    Object multiset = create(type, "HashMultiset");
    Method add = type.getMethod("add", Object.class, int.class);
    for (Map.Entry<?, ?> count : ((Map<?, ?>) parts.get(0)).entrySet()) {
      add.invoke(multiset, count.getKey(), count.getValue());
    }
    return multiset;
  }

  private static Object buildMultimap(Class<?> type, List<?> parts)
      throws ReflectiveOperationException {
    Map<?, ?> map = (Map<?, ?>) parts.get(0);
    boolean ofSets = map.values().stream().anyMatch(Set.class::isInstance);
    Object multimap = create(type, ofSets ? "HashMultimap" : "ArrayListMultimap");
    Method putAll = type.getMethod("putAll", Object.class, Iterable.class);
    for (Map.Entry<?, ?> values : map.entrySet()) {
      putAll.invoke(multimap, values.getKey(), values.getValue());
    }
    return multimap;
  }

  private static Object buildTable(Class<?> type, List<?> parts)
      throws ReflectiveOperationException {
    Object table = create(type, "HashBasedTable");
    Method put = type.getMethod("put", Object.class, Object.class, Object.class);
    for (Map.Entry<?, ?> row : ((Map<?, ?>) parts.get(0)).entrySet()) {
      for (Map.Entry<?, ?> cell : ((Map<?, ?>) row.getValue()).entrySet()) {
        put.invoke(table, row.getKey(), cell.getKey(), cell.getValue());
      }
    }
    return table;
  }

  /** Gives each end as its point and its bound type, or as nothing if it is unbounded. */
  private static List<?> splitRange(Class<?> type, Object range)
      throws ReflectiveOperationException {
    return List.of(
        end(type, range, "hasLowerBound", "lower"), end(type, range, "hasUpperBound", "upper"));
  }

  private static List<?> end(Class<?> type, Object range, String test, String side)
      throws ReflectiveOperationException {
    return (Boolean) get(type, range, test)
        ? List.of(get(type, range, side + "Endpoint"), get(type, range, side + "BoundType"))
        : List.of();
  }

  private static Object buildRange(Class<?> type, List<?> ends)
      throws ReflectiveOperationException {
    return type.getMethod("intersection", type)
        .invoke(
            ray(type, "downTo", (List<?>) ends.get(0)), ray(type, "upTo", (List<?>) ends.get(1)));
  }

  private static Object ray(Class<?> type, String factory, List<?> end)
      throws ReflectiveOperationException {
    return end.isEmpty()
        ? type.getMethod("all").invoke(null)
        : type.getMethod(factory, Comparable.class, sibling(type, "BoundType"))
            .invoke(null, end.toArray());
  }

  private static Object get(Class<?> type, Object instance, String method)
      throws ReflectiveOperationException {
    return type.getMethod(method).invoke(instance);
  }

  private static Object create(Class<?> type, String implementation)
      throws ReflectiveOperationException {
    return sibling(type, implementation).getMethod("create").invoke(null);
  }

  private static Class<?> sibling(Class<?> type, String name) throws ClassNotFoundException {
    return Class.forName(type.getPackageName() + '.' + name, false, type.getClassLoader());
  }
}
