package dev.larder.examples.hibernate;

import static dev.larder.examples.hibernate.Libraries.assertCall;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import javax.cache.CacheManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RegionsOnDiskTest {
  @TempDir Path folder;

  @Test
  void updatedRowComesBackFromDisk() {
    try (Library library = Libraries.open(manager())) {
      library.addCopy(1);
      library.book(2);
      library.book(3);

      assertCall(library, () -> library.book(1).copies(), 4, 0);
    }
  }

  @Test
  void outdatedQueryResultStaysOutdatedAfterARestart() {
    try (Library library = Libraries.open(manager())) {
      library.addCopy(1);
      assertCall(library, library::copiesInStock, 7L, 1);
      assertCall(library, library::copiesInStock, 7L, 0);
      library
          .sessions()
          .inTransaction(
              s ->
                  s.createMutationQuery("update Book set copies = 3 where id = 1").executeUpdate());
    }

    CacheManager restarted = manager();
    try (Library library = Libraries.open(restarted)) {
      assertThat(restarted.getCache("default-query-results-region")).hasSize(1);
      assertCall(library, library::copiesInStock, 6L, 1);
    }
  }

  private CacheManager manager() {
    return Libraries.manager("defaults.disk.path=" + folder);
  }
}
