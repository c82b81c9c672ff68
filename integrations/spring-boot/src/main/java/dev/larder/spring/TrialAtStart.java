package dev.larder.spring;

import java.util.Set;
import java.util.TreeSet;
import javax.cache.configuration.Configuration;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.cache.interceptor.CacheAspectSupport;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * Tries each cache that the application names once its beans exist. A directory in use or a wrong
 * password then stops the start, and not the first call of a method.
 */
final class TrialAtStart implements SmartInitializingSingleton {
  private static final Log log = LogFactory.getLog(TrialAtStart.class);

  private final ConfigurableApplicationContext context;
  private final ObservableCacheManager manager;
  private final Configuration<?, ?> template;

  TrialAtStart(
      ConfigurableApplicationContext context,
      ObservableCacheManager manager,
      Configuration<?, ?> template) {
    this.context = context;
    this.manager = manager;
    this.template = template;
  }

  @Override
  public void afterSingletonsInstantiated() {
    CacheAspectSupport aspect = Aspects.in(context);
    if (aspect != null && !Aspects.ignoresTheBean(aspect, context)) {
      tryAnnotated(aspect);
    }
  }

  private void tryAnnotated(CacheAspectSupport aspect) {
    var annotated = new AnnotatedCaches(context.getBeanFactory(), aspect);
    Set<String> missing = new TreeSet<>(annotated.all());
    Caches.namesIn(manager).forEach(missing::remove);
    if (!missing.isEmpty()
        && !new SpringCacheProperties(context.getEnvironment()).createsOnDemand()) {
      log.warn(
          "Annotated methods will fail unless code creates their caches %s, since"
                  .formatted(missing)
              + " larder.create-missing is false. List them in spring.cache.cache-names.");
    }
    Set<String> unserved = new TreeSet<>();
    for (String name : annotated.all()) {
      if (Caches.needsTheMethod(manager.tryOut(name, template))
          && (annotated.ofCacheResult().contains(name)
              || (annotated.withoutSync().contains(name) && !Aspects.showsCallsTo(name, aspect)))) {
        unserved.add(name);
      }
    }
    if (!unserved.isEmpty()) {
      log.warn(
          "refresh-after, stale-if-error and load-timeout do nothing for some methods of the caches "
              + unserved
              + ": @CacheResult, AspectJ weaving, and an application's own CacheInterceptor or Cache"
              + " decorator hide the call from the cache. Use @Cacheable(sync = true).");
    }
  }
}
