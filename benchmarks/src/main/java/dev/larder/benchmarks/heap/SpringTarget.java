package dev.larder.benchmarks.heap;

import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.Serializable;
import org.springframework.boot.Banner;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.caffeine.CaffeineCacheManager;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;

/** A bean with {@code @Cacheable} methods, on the starter or on Spring's support for Caffeine. */
record SpringTarget(ConfigurableApplicationContext context, Orders orders) implements Target {
  /** The methods cost nothing, so a call takes only what caching adds. */
  @EnableCaching
  public static class Orders {
    private final Order order = new Order(1);

    @Cacheable("orders")
    public Serializable find(Long id) {
      return order;
    }

    @Cacheable(cacheNames = "orders", sync = true)
    public Serializable findOnce(Long id) {
      return order;
    }
  }

  @EnableAutoConfiguration
  static class OnTheStarter {}

  static Target open(Subject subject, long maxEntries) {
    ConfigurableApplicationContext context =
        subject == Subject.LARDER ? onLarder(maxEntries) : onCaffeine(maxEntries);
    return new SpringTarget(context, context.getBean(Orders.class));
  }

  private static ConfigurableApplicationContext onLarder(long maxEntries) {
    return new SpringApplicationBuilder(OnTheStarter.class, Orders.class)
        .bannerMode(Banner.Mode.OFF)
        .properties("larder.budget=" + maxEntries * Subject.ENTRY_BYTES + "B")
        .run();
  }

  private static ConfigurableApplicationContext onCaffeine(long maxEntries) {
    var manager = new CaffeineCacheManager();
    manager.setCaffeine(Caffeine.newBuilder().maximumSize(maxEntries).recordStats());
    var context = new AnnotationConfigApplicationContext();
    context.registerBean(CacheManager.class, () -> manager);
    context.register(Orders.class);
    context.refresh();
    return context;
  }

  @Override
  public Serializable get(Long key) {
    return orders.find(key);
  }

  @Override
  public void put(Long key, Serializable unused) {
    orders.find(key);
  }

  @Override
  public Serializable invoke(Long key) {
    return orders.findOnce(key);
  }

  @Override
  public void close() {
    context.close();
  }
}
