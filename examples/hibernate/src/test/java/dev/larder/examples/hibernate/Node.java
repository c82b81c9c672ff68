package dev.larder.examples.hibernate;

import jakarta.persistence.LockModeType;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import javax.cache.Cache;
import javax.cache.CacheManager;

/** One instance of the application, on a database and a Redis server that others share. */
final class Node implements AutoCloseable {
  final Library library;
  private final boolean isGuarded;
  private final AtomicReference<Runnable> beforeNextPut = new AtomicReference<>();

  /**
   * Starts a node.
   *
   * @param isGuarded false sends Hibernate's calls past the guard, to show what it prevents
   */
  Node(String database, String redis, boolean isGuarded, boolean createsSchema) {
    this.isGuarded = isGuarded;
    CacheManager manager =
        Libraries.manager("defaults.redis.uri=" + redis, "defaults.redis.timeout=60s");
    InvocationHandler regions =
        (proxy, method, arguments) -> {
          Object result = method.invoke(manager, arguments);
          return result instanceof Cache<?, ?> cache ? watched(cache) : result;
        };
    library =
        new Library(
            Map.of(
                "hibernate.javax.cache.cache_manager",
                proxy(CacheManager.class, regions),
                "hibernate.cache.use_query_cache",
                false,
                "jakarta.persistence.jdbc.url",
                database,
                "jakarta.persistence.schema-generation.database.action",
                createsSchema ? "create" : "none"));
  }

  /** Runs something once Hibernate has looked at a book's entry and decided to replace it. */
  void beforeNextPut(Runnable meanwhile) {
    beforeNextPut.set(meanwhile);
  }

  /** Adds a copy under the database's lock, and returns how many there then were. */
  int addCopy(long id) {
    return library
        .sessions()
        .fromTransaction(
            session -> {
              Book book =
                  session
                      .createSelectionQuery("from Book where id = :id", Book.class)
                      .setParameter("id", id)
                      .setLockMode(LockModeType.PESSIMISTIC_WRITE)
                      .getSingleResult();
              book.addCopy();
              return book.copies();
            });
  }

  int copies(long id) {
    return library.book(id).copies();
  }

  @Override
  public void close() {
    library.close();
  }

  @SuppressWarnings("unchecked") // Hibernate's regions hold objects.
  private Object watched(Cache<?, ?> untyped) {
    Cache<Object, Object> cache = (Cache<Object, Object>) untyped;
    return proxy(
        Cache.class,
        (proxy, method, arguments) -> {
          String name = method.getName();
          if (name.equals("put") && cache.getName().equals("books")) {
            Runnable meanwhile = beforeNextPut.getAndSet(null);
            if (meanwhile != null) {
              meanwhile.run();
            }
          }
          if (!isGuarded && name.equals("put")) {
            cache.putAll(Map.of(arguments[0], arguments[1]));
            return null;
          } else if (!isGuarded && name.equals("get")) {
            return cache.getAll(Set.of(arguments[0])).get(arguments[0]);
          }
          try {
            return method.invoke(cache, arguments);
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
        });
  }

  private static Object proxy(Class<?> type, InvocationHandler handler) {
    return Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler);
  }
}
