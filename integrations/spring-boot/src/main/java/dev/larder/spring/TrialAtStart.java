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
    new EnvironmentSettings(context.getEnvironment())
        .cachesWithASecondLevel()
        .forEach(name -> manager.tryOut(name, template));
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
    for (String name : annotated.all()) {
      manager.tryOut(name, template);
    }
  }
}
