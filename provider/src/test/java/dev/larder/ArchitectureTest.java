package dev.larder;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.larder.core.engine.Engine;
import dev.larder.core.engine.Heap;
import dev.larder.core.engine.Storage;
import dev.larder.core.load.Loads;
import dev.larder.core.store.Claim;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Dependencies point from jcache to its neighbours to core, and never back. */
class ArchitectureTest {
  private static final JavaClasses PROVIDER =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.larder");

  @Test
  void coreKnowsNothingAboveIt() {
    forbid(
        "dev.larder.core..",
        "dev.larder.config..",
        "dev.larder.copy..",
        "dev.larder.hibernate..",
        "dev.larder.jcache..",
        "dev.larder.spi..",
        "dev.larder.tier..",
        "javax.cache..");
  }

  @Test
  void noNeighbourOfJCachePointsBackAtIt() {
    for (String neighbour : List.of("config", "copy", "hibernate", "spi", "tier")) {
      forbid("dev.larder." + neighbour + "..", "dev.larder.jcache..");
    }
    forbid("dev.larder.config..", "dev.larder.spi..", "dev.larder.tier..", "javax.cache..");
  }

  @Test
  void onlyTheCoreNamesTheStore() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.larder.core..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("dev\\.larder\\.core\\.store\\.(Store|Node|Ledger)")
        .check(PROVIDER);
  }

  @Test
  void jcacheReachesItsEntriesThroughOneInterface() {
    noClasses()
        .that()
        .resideInAPackage("dev.larder.jcache..")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Engine.class, Heap.class, Storage.class, Claim.class, Loads.class)
        .check(PROVIDER);
  }

  @Test
  void settingsLibraryStaysInsideConfig() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.larder.config..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("com.typesafe..")
        .check(PROVIDER);
  }

  @Test
  void partsOfACacheKnowNeitherTheCacheNorItsManager() {
    for (String part : List.of("event", "integration", "management")) {
      forbid(
          "dev.larder.jcache." + part + "..",
          "dev.larder.jcache.cache..",
          "dev.larder.jcache.manager..");
    }
    forbid("dev.larder.jcache.cache..", "dev.larder.jcache.manager..");
  }

  @Test
  void layersFormNoCycle() {
    slices().matching("dev.larder.(*)..").should().beFreeOfCycles().check(PROVIDER);
  }

  @Test
  void packagesOfTheCoreFormNoCycle() {
    slices().matching("dev.larder.core.(*)..").should().beFreeOfCycles().check(PROVIDER);
  }

  private static void forbid(String from, String... to) {
    noClasses()
        .that()
        .resideInAPackage(from)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(to)
        .check(PROVIDER);
  }
}
