package dev.larder.copy;

import dev.larder.core.types.Types;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Date;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;

/**
 * All that can be observed of an object graph, as text: classes, values, order where it is defined,
 * and which references lead to one mutable object. It shares no logic with the copier.
 */
@SuppressWarnings("JavaUtilDate")
final class Description {
  private final List<List<Object>> views = new ArrayList<>();
  private final StringBuilder text = new StringBuilder();
  private final IdentityHashMap<Object, Integer> seen = new IdentityHashMap<>();
  private final Set<Object> mutable = Collections.newSetFromMap(new IdentityHashMap<>());

  Description(Object root) {
    describe(root);
    views.forEach(this::describeArrayBehind);
  }

  /** Finds the array of a list from Arrays.asList by writing through the list. */
  private void describeArrayBehind(List<Object> view) {
    Object marker = new Object();
    Object first = view.set(0, marker);
    seen.forEach(
        (object, number) -> {
          if (object instanceof Object[] array && array.length > 0 && array[0] == marker) {
            text.append("a view of @").append(number);
          }
        });
    view.set(0, first);
  }

  String text() {
    return text.toString();
  }

  boolean sharesMutablePartWith(Description other) {
    return mutable.stream().anyMatch(other.mutable::contains);
  }

  private void describe(Object object) {
    if (object == null || object instanceof Enum || object == Samples.Singleton.INSTANCE) {
      text.append(object).append(' ');
      return;
    }
    Class<?> type = object.getClass();
    boolean isMutable = isMutable(object);
    if (isMutable || !Types.isJdk(type) || object instanceof Collection || object instanceof Map) {
      Integer earlier = seen.putIfAbsent(object, seen.size());
      if (earlier != null) {
        text.append('@').append(earlier).append(' ');
        return;
      }
    }
    if (isMutable) {
      mutable.add(object);
    }
    text.append(type.getName()).append('(');
    if (type.isArray()) {
      for (int i = 0; i < Array.getLength(object); i++) {
        describe(Array.get(object, i));
      }
    } else if (object instanceof Map<?, ?> map) {
      describeMap(map);
    } else if (object instanceof Collection<?> collection) {
      describeCollection(collection);
    } else if (object instanceof Map.Entry<?, ?> entry) {
      describe(entry.getKey());
      describe(entry.getValue());
    } else if (object instanceof Date date) {
      text.append(date.getTime()).append(date);
    } else if (Types.isJdk(type) || object instanceof Number) {
      text.append(object);
    }
    describeFields(object);
    text.append(")\n");
  }

  private void describeFields(Object object) {
    for (Class<?> level = object.getClass();
        !Types.isJdk(level) && !level.isArray();
        level = level.getSuperclass()) {
      for (Field field : Types.instanceFields(level)) {
        field.setAccessible(true);
        try {
          describe(field.get(object));
        } catch (IllegalAccessException e) {
          throw new LinkageError(field.toString(), e);
        }
      }
    }
  }

  @SuppressWarnings("unchecked")
  private void describeCollection(Collection<?> collection) {
    if (collection.getClass().getName().equals("java.util.Arrays$ArrayList")
        && !collection.isEmpty()) {
      views.add((List<Object>) collection);
    }
    List<Object> elements = new ArrayList<>(collection);
    if (collection instanceof Set<?> set) {
      if (set instanceof SortedSet<?> sorted) {
        text.append(sorted.comparator());
      } else if (!(set instanceof LinkedHashSet)) {
        elements.sort(Comparator.comparing(element -> new Description(element).text()));
      }
      text.append(set.containsAll(elements));
    } else {
      try {
        text.append(collection.contains(null));
      } catch (NullPointerException e) {
        text.append("refuses null");
      }
    }
    elements.forEach(this::describe);
  }

  private void describeMap(Map<?, ?> map) {
    List<Map.Entry<?, ?>> entries = new ArrayList<>();
    map.forEach((key, value) -> entries.add(new AbstractMap.SimpleEntry<>(key, value)));
    if (map instanceof SortedMap<?, ?> sorted) {
      text.append(sorted.comparator());
    } else if (map instanceof LinkedHashMap<?, ?> linked) {
      text.append(isAccessOrdered(linked));
    } else {
      entries.sort(Comparator.comparing(entry -> new Description(entry.getKey()).text()));
    }
    for (Map.Entry<?, ?> entry : entries) {
      text.append(map.containsKey(entry.getKey()));
      describe(entry.getKey());
      describe(entry.getValue());
    }
  }

  @SuppressWarnings({"unchecked", "NonApiType"})
  private static boolean isAccessOrdered(LinkedHashMap<?, ?> map) {
    Map<Object, Object> probe = (Map<Object, Object>) map.clone();
    probe.clear();
    probe.put(1, 1);
    probe.put(2, 2);
    probe.put(1, 1);
    return probe.keySet().iterator().next().equals(2);
  }

  private static boolean isMutable(Object object) {
    Class<?> type = object.getClass();
    if (object instanceof Collection || object instanceof Map) {
      return !type.getName()
          .matches(
              "java.util.(ImmutableCollections.*|Collections.(Singleton|Empty|Unmodifiable).*)");
    }
    for (Class<?> level = type;
        !Types.isJdk(level) && !level.isArray();
        level = level.getSuperclass()) {
      if (Types.instanceFields(level).stream().anyMatch(f -> !Modifier.isFinal(f.getModifiers()))) {
        return true;
      }
    }
    return type.isArray()
        || object instanceof Date
        || object instanceof Map.Entry
        || type.getPackageName().endsWith("atomic");
  }
}
