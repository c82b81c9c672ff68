package dev.larder.examples.dropin;

import java.util.logging.Level;
import java.util.logging.Logger;
import javax.cache.CacheManager;
import javax.cache.configuration.Configuration;

/** Shows which provider runs the agency, and what it made of {@code ehcache.xml}. */
public final class Tour {
  /** A logger that nothing holds forgets its level. */
  private static final Logger HIBERNATE = Logger.getLogger("org.hibernate");

  private Tour() {}

  public static void main(String[] args) {
    HIBERNATE.setLevel(Level.SEVERE);
    try (var agency = new Agency()) {
      CacheManager caches = agency.caches();
      System.out.println("Provider: " + caches.getCachingProvider().getClass().getName());
      for (String name : caches.getCacheNames()) {
        System.out.println("  " + name + ", " + holding(caches, name));
      }
      long before = agency.statementsSent();
      for (int nights = 1; nights <= 3; nights++) {
        System.out.println(agency.quote("PT", nights));
      }
      System.out.println("Statements for three quotes: " + (agency.statementsSent() - before));
    }
  }

  @SuppressWarnings("unchecked") // A class literal cannot carry type arguments.
  private static String holding(CacheManager caches, String name) {
    Configuration<?, ?> configuration = caches.getCache(name).getConfiguration(Configuration.class);
    return configuration.getValueType().getSimpleName()
        + (configuration.isStoreByValue() ? " by value" : " by reference");
  }
}
