package dev.larder.hibernate;

import com.google.auto.service.AutoService;
import java.lang.System.Logger.Level;
import java.util.Set;
import org.hibernate.boot.registry.StandardServiceRegistryBuilder;
import org.hibernate.boot.registry.classloading.spi.ClassLoaderService;
import org.hibernate.service.spi.ServiceContributor;

/**
 * Stands in for Ehcache or Caffeine where Hibernate's settings still name one whose jar is gone.
 * Hibernate finds this class by itself.
 */
@AutoService(ServiceContributor.class)
public final class FormerProviderName implements ServiceContributor {
  private static final String SETTING = "hibernate.javax.cache.provider";
  private static final String LARDER = "dev.larder.jcache.LarderCachingProvider";
  private static final Set<String> FORMER =
      Set.of(
          "org.ehcache.jsr107.EhcacheCachingProvider",
          "org.ehcache.jcache.JCacheCachingProvider",
          "com.github.benmanes.caffeine.jcache.spi.CaffeineCachingProvider");

  /** Called by Hibernate. */
  public FormerProviderName() {}

  @Override
  public void contribute(StandardServiceRegistryBuilder registry) {
    String named = String.valueOf(registry.getSettings().get(SETTING)).strip();
    if (FORMER.contains(named) && !isPresent(named, registry)) {
      registry.applySetting(SETTING, LARDER);
      System.getLogger(FormerProviderName.class.getName())
          .log(
              Level.INFO,
              SETTING + " names " + named + ", which is not on the class path, so Larder is used");
    }
  }

  private static boolean isPresent(String className, StandardServiceRegistryBuilder registry) {
    ClassLoaderService classes =
        registry.getBootstrapServiceRegistry().getService(ClassLoaderService.class);
    return classes != null
        && classes.locateResource(className.replace('.', '/') + ".class") != null;
  }
}
