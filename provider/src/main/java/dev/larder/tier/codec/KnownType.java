package dev.larder.tier.codec;

import java.util.List;

/**
 * A type of the JDK or of a library that says in its contract what makes two instances equal. It is
 * taken apart and rebuilt through its public methods, whatever class implements it.
 *
 * @param name the type's name, which is stored
 */
record KnownType(String name, Splitter splitter, Builder builder) {
  interface Splitter {
    List<?> split(Class<?> type, Object instance) throws Exception;
  }

  interface Builder {
    Object build(Class<?> type, List<?> parts) throws Exception;
  }
}
