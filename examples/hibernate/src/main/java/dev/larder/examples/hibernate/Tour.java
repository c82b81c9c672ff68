package dev.larder.examples.hibernate;

import dev.larder.jcache.LarderCache;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.cache.Caching;
import org.jspecify.annotations.Nullable;

/** Uses the library, and prints for each call whether it reached the database. */
public final class Tour {
  /** Held, because a logger that is collected forgets its level. */
  private static final Logger HIBERNATE_LOG = Logger.getLogger("org.hibernate");

  private final Library library;
  private final LarderCache<?, ?> books;

  private Tour(Library library) {
    this.library = library;
    books =
        Caching.getCachingProvider().getCacheManager().getCache("books").unwrap(LarderCache.class);
  }

  public static void main(String[] arguments) {
    HIBERNATE_LOG.setLevel(Level.SEVERE);
    try (Library library = new Library(Map.of())) {
      new Tour(library).run();
    }
  }

  private void run() {
    System.out.println("The region of books has room for two.");
    for (long id : new long[] {1, 1, 2, 3, 1}) {
      show("book(" + id + ")", () -> library.book(id));
    }

    System.out.println("\nA collection, a read-only entity, a nonstrict one and a query.");
    showTwice("titlesBy(1)", () -> library.titlesBy(1));
    showTwice("genre(SF)", () -> library.genre("SF"));
    showTwice("hours(1)", () -> library.hours(1));
    showTwice("copiesInStock()", library::copiesInStock);

    System.out.println("\nA new copy of book 1 updates its entry and outdates the query's result.");
    library.addCopy(1);
    show("bookAt(SHE-1)", () -> library.bookAt("SHE-1"));
    show("copiesInStock()", library::copiesInStock);
  }

  private void showTwice(String call, Supplier<@Nullable Object> method) {
    show(call, method);
    show(call, method);
  }

  private void show(String call, Supplier<@Nullable Object> method) {
    Set<Object> departed = new HashSet<>();
    books.keys().forEach(departed::add);
    long before = library.statements();
    Object result = method.get();
    System.out.printf(
        "  %-4s %s = %s%n", library.statements() > before ? "miss" : "hit", call, result);
    books.keys().forEach(departed::remove);
    departed.forEach(key -> System.out.println("       eviction of " + key));
  }
}
