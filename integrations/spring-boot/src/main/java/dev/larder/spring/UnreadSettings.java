package dev.larder.spring;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.cache.Cache;
import javax.cache.CacheManager;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.cache.interceptor.CacheAspectSupport;
import org.springframework.cache.jcache.JCacheCacheManager;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ClassUtils;

/** Says at the start which cache settings will have no effect, and why. It never logs a value. */
final class UnreadSettings implements SmartInitializingSingleton {
  private static final Log log = LogFactory.getLog(UnreadSettings.class);

  private static final int MOST_NAMED = 10;
  private static final List<String> OTHER_CACHES =
      List.of("redis", "couchbase", "infinispan", "hazelcast");
  private static final List<String> CAFFEINE_BEANS =
      List.of("Caffeine", "CaffeineSpec", "CacheLoader");

  private final ConfigurableApplicationContext context;
  private final SpringCacheProperties properties;

  UnreadSettings(ConfigurableApplicationContext context) {
    this.context = context;
    this.properties = new SpringCacheProperties(context.getEnvironment());
  }

  @Override
  public void afterSingletonsInstantiated() {
    CacheAspectSupport aspect = Aspects.in(context);
    boolean passedOver = aspect != null && Aspects.ignoresTheBean(aspect, context);
    if (namesOf(LarderAutoConfiguration.class).isEmpty() || passedOver) {
      warn(unreadOfLarder(), whyTheStarterIsOff());
      if (aspect != null) {
        warn(
            unreadForLoads(aspect),
            "annotated methods get them only from the CacheManager of Larder's starter, and the"
                + " application has its own");
      }
    } else if (aspect != null) {
      warn(
          unreadOfOthers(),
          "Spring caches in Larder. Use larder.* properties, or set spring.cache.type to the"
              + " other cache");
    }
  }

  private Collection<String> unreadOfLarder() {
    List<CacheManager> own = ownLarderManagers();
    Set<String> regions = regions();
    Predicate<SettingName> readByRegions =
        name -> !regions.isEmpty() && (!name.namesOneCache() || regions.contains(name.cache()));
    Predicate<SettingName> passedOn =
        name -> own.stream().anyMatch(manager -> name.isIn(manager.getProperties()));
    // Every manager of Larder reads the system properties by itself.
    List<String> unread =
        new ArrayList<>(
            new EnvironmentSettings(context.getEnvironment())
                .propertiesFor(readByRegions.or(passedOn).negate(), own.isEmpty()));
    if (!own.isEmpty()) {
      Stream.of(SpringCacheProperties.CAFFEINE_SPEC, SpringCacheProperties.EHCACHE_CONFIG)
          .filter(property -> !properties.text(property).isEmpty())
          .forEach(unread::add);
    }
    return unread;
  }

  private Collection<String> unreadForLoads(CacheAspectSupport aspect) {
    Set<String> names = new TreeSet<>();
    for (CacheManager manager : ownLarderManagers()) {
      for (String name : Caches.namesIn(manager)) {
        Cache<?, ?> cache = manager.getCache(name);
        if (cache != null && Caches.needsTheMethod(Caches.settingsOf(cache))) {
          names.add(name);
        }
      }
    }
    if (!names.isEmpty()) {
      names.retainAll(new AnnotatedCaches(context.getBeanFactory(), aspect).all());
    }
    return names.stream()
        .map(name -> "refresh-after, stale-if-error or load-timeout of cache '" + name + "'")
        .toList();
  }

  private Collection<String> unreadOfOthers() {
    Set<String> unread = new TreeSet<>();
    Binder binder = Binder.get(context.getEnvironment());
    for (String cache : OTHER_CACHES) {
      String prefix = "spring.cache." + cache;
      binder
          .bind(prefix, Bindable.mapOf(String.class, String.class))
          .ifBound(values -> values.keySet().forEach(key -> unread.add(prefix + "." + key)));
    }
    if (!properties.text(SpringCacheProperties.JCACHE_CONFIG).isEmpty()
        && !properties.text(SpringCacheProperties.EHCACHE_CONFIG).isEmpty()) {
      unread.add(SpringCacheProperties.EHCACHE_CONFIG);
    }
    for (String simpleName : CAFFEINE_BEANS) {
      String type = ClassUtils.getPackageName(Providers.CAFFEINE) + "." + simpleName;
      if (ClassUtils.isPresent(type, context.getClassLoader())) {
        namesOf(ClassUtils.resolveClassName(type, context.getClassLoader()))
            .forEach(bean -> unread.add("the %s bean '%s'".formatted(simpleName, bean)));
      }
    }
    return unread;
  }

  private String whyTheStarterIsOff() {
    if (!Providers.typeMeansLarder(properties.type(), context.getClassLoader())) {
      return "spring.cache.type is " + properties.type();
    }
    if (!Providers.providerMeansLarder(properties.provider(), context.getClassLoader())) {
      return "spring.cache.jcache.provider is " + properties.provider();
    }
    return "the application has its own CacheManager or cacheResolver, so Larder's starter leaves"
        + " Spring's caching to it. Remove that bean, or configure it with larder.conf if it is"
        + " Larder's";
  }

  /** Returns the caches of the managers that the starter opened, which can only be Hibernate's. */
  private Set<String> regions() {
    Set<String> names = new TreeSet<>();
    context
        .getBeanProvider(Managers.class)
        .ifAvailable(
            managers ->
                managers.byName().values().forEach(each -> names.addAll(Caches.namesIn(each))));
    return names;
  }

  private List<CacheManager> ownLarderManagers() {
    List<CacheManager> managers =
        new ArrayList<>(context.getBeansOfType(CacheManager.class).values());
    for (JCacheCacheManager springs : context.getBeansOfType(JCacheCacheManager.class).values()) {
      Stream.ofNullable(springs.getCacheManager()).forEach(managers::add);
    }
    return managers.stream()
        .filter(
            manager -> !(manager instanceof ObservableCacheManager) && Caches.isLarders(manager))
        .toList();
  }

  private List<String> namesOf(Class<?> type) {
    return Arrays.asList(context.getBeanNamesForType(type, true, false));
  }

  private static void warn(Collection<String> unread, String reason) {
    if (!unread.isEmpty()) {
      String named = String.join(", ", unread.stream().limit(MOST_NAMED).toList());
      int more = unread.size() - MOST_NAMED;
      log.warn(
          "Nothing reads %s%s: %s."
              .formatted(named, more > 0 ? " and %d more".formatted(more) : "", reason));
    }
  }
}
