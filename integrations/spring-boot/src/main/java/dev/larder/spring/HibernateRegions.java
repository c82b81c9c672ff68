package dev.larder.spring;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.cache.jcache.JCacheCacheManager;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PropertiesLoaderUtils;
import org.springframework.orm.jpa.AbstractEntityManagerFactoryBean;

/**
 * Hands a JCache manager to each entity manager factory that has not chosen another. Unlike Boot's
 * customizer, this also reaches the factories that an application with several databases defines.
 */
final class HibernateRegions implements BeanPostProcessor {
  private static final Log log = LogFactory.getLog(HibernateRegions.class);

  private static final String MANAGER = "hibernate.javax.cache.cache_manager";
  private static final String PROVIDER = "hibernate.javax.cache.provider";
  private static final String FILE = "hibernate.javax.cache.uri";
  private static final String MISSING_CACHE = "hibernate.javax.cache.missing_cache_strategy";
  private static final Pattern CHOICE_IN_XML =
      Pattern.compile(
          "<property\\s[^>]*hibernate\\.javax\\.cache\\.(uri|provider|cache_manager|missing_cache)");

  private final ConfigurableApplicationContext context;

  HibernateRegions(ConfigurableApplicationContext context) {
    this.context = context;
  }

  @Override
  public Object postProcessBeforeInitialization(Object bean, String beanName) {
    if (bean instanceof AbstractEntityManagerFactoryBean factory) {
      try {
        configure(factory.getJpaPropertyMap(), beanName);
      } catch (IOException e) {
        throw new UncheckedIOException("Cannot read Hibernate's settings", e);
      }
    }
    return bean;
  }

  private void configure(Map<String, Object> properties, String factoryName) throws IOException {
    Map<Object, Object> inForce = new HashMap<>();
    inForce.putAll(
        PropertiesLoaderUtils.loadAllProperties("hibernate.properties", context.getClassLoader()));
    inForce.putAll(System.getProperties());
    inForce.putAll(properties);
    if (!usesJCache(inForce)
        || inForce.get(MANAGER) != null
        || !Providers.providerMeansLarder(text(inForce, PROVIDER), context.getClassLoader())
        || isChosenInPersistenceXml()) {
      return;
    }
    CacheManager manager = managerFor(locate(text(inForce, FILE)), text(inForce, PROVIDER));
    if (manager == null) {
      return;
    }
    properties.put(MANAGER, new Lent(manager));
    if (text(inForce, MISSING_CACHE).isEmpty()) {
      // Hibernate's default warns that such a region has no bound, but here it has the budget.
      properties.put(MISSING_CACHE, "create");
    }
    closeAfter(factoryName, CacheManager.class);
    closeAfter(factoryName, Managers.class);
  }

  /** Returns null if the application caches with another provider, and so leaves it to that. */
  private @Nullable CacheManager managerFor(@Nullable URI file, String provider) {
    CacheManager applications = applicationsManager();
    boolean isLarders = applications != null && Caches.isLarders(applications);
    if (applications != null && isLarders && (file == null || file.equals(applications.getURI()))) {
      return applications;
    }
    if (!isLarders && provider.isEmpty()) {
      return null;
    }
    if (file != null) {
      log.info(
          "Hibernate's regions have a manager and a budget of their own. To share Spring's, name"
              + " the file of %s in %s too.".formatted(FILE, SpringCacheProperties.JCACHE_CONFIG));
    }
    return context.getBean(Managers.class).forRegions(file);
  }

  private @Nullable CacheManager applicationsManager() {
    CacheManager bean = context.getBeanProvider(CacheManager.class).getIfUnique();
    if (bean != null) {
      return bean;
    }
    JCacheCacheManager springs = context.getBeanProvider(JCacheCacheManager.class).getIfUnique();
    return springs == null ? null : springs.getCacheManager();
  }

  /** Finds the file where Hibernate would: at a URL, or else on the class path. */
  private @Nullable URI locate(String location) {
    if (location.isEmpty()) {
      return null;
    }
    Resource file =
        new DefaultResourceLoader(context.getClassLoader())
            .getResource(location.replaceFirst("^classpath:/+", "classpath:"));
    if (!file.exists()) {
      throw new CacheException(FILE + ": there is no " + file.getDescription());
    }
    return SpringCacheProperties.uriOf(file);
  }

  /** Hibernate reads that file later, and what is set here would override it. */
  private boolean isChosenInPersistenceXml() throws IOException {
    for (Resource file : context.getResources("classpath*:META-INF/persistence.xml")) {
      if (CHOICE_IN_XML.matcher(file.getContentAsString(ISO_8859_1)).find()) {
        log.warn(
            file.getDescription()
                + " sets hibernate.javax.cache properties, so Hibernate opens its own cache manager,"
                + " which Spring's larder.* properties do not reach. Move them to"
                + " spring.jpa.properties.");
        return true;
      }
    }
    return false;
  }

  private void closeAfter(String factoryName, Class<?> type) {
    ConfigurableListableBeanFactory beans = context.getBeanFactory();
    for (String name : beans.getBeanNamesForType(type, false, false)) {
      beans.registerDependentBean(name, factoryName);
    }
  }

  /** With no region factory named, Hibernate takes the only one on the class path. */
  private static boolean usesJCache(Map<Object, Object> properties) {
    String factory = text(properties, "hibernate.cache.region.factory_class");
    boolean off =
        text(properties, "hibernate.cache.use_second_level_cache").equalsIgnoreCase("false")
            && !text(properties, "hibernate.cache.use_query_cache").equalsIgnoreCase("true");
    return !off && (factory.isEmpty() || factory.toLowerCase(Locale.ROOT).contains("jcache"));
  }

  private static String text(Map<Object, Object> properties, String key) {
    return Objects.toString(properties.get(key), "").strip();
  }

  /** Hibernate closes the manager that it was given, though other beans still use it. */
  private static final class Lent extends ForwardingCacheManager {
    Lent(CacheManager manager) {
      super(manager);
    }

    @Override
    public void close() {}
  }
}
