package dev.larder;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/** Dependencies point from jcache to config to core, and never back. */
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
        "dev.larder.jcache..",
        "dev.larder.spi..",
        "javax.cache..",
        "com.typesafe..");
  }

  @Test
  void configKnowsNothingOfJCache() {
    forbid("dev.larder.config..", "dev.larder.jcache..", "dev.larder.spi..", "javax.cache..");
  }

  @Test
  void backEndContractKnowsNothingOfTheProvider() {
    forbid("dev.larder.spi..", "dev.larder.jcache..");
  }

  @Test
  void settingsLibraryStaysInsideConfig() {
    forbid("dev.larder.jcache..", "com.typesafe..");
  }

  @Test
  void partsOfACacheKnowNeitherTheCacheNorItsManager() {
    for (String part : "event expiry integration management".split(" ", -1)) {
      forbid(
          "dev.larder.jcache." + part + "..",
          "dev.larder.jcache.cache..",
          "dev.larder.jcache.manager..");
    }
    forbid("dev.larder.jcache.cache..", "dev.larder.jcache.manager..");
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
