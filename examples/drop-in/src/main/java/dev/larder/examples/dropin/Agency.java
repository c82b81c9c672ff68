package dev.larder.examples.dropin;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import jakarta.persistence.Persistence;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import org.hibernate.SessionFactory;
import org.hibernate.cache.jcache.internal.JCacheRegionFactory;
import org.hibernate.engine.spi.SessionFactoryImplementor;

/** Uses {@code ehcache.xml} both through Hibernate and directly. */
final class Agency implements AutoCloseable {
  private final SessionFactory database =
      Persistence.createEntityManagerFactory("agency").unwrap(SessionFactory.class);
  private final CacheManager caches = managerOf(database);
  private final Cache<String, Quote> quotes = caches.getCache("quotes", String.class, Quote.class);
  private final Cache<Long, Itinerary> drafts =
      caches.getCache("drafts", Long.class, Itinerary.class);
  private final Cache<String, String> offers =
      caches.getCache("offers", String.class, String.class);

  /** Not in the file, so it gets the default template. */
  private final Cache<String, String> searches =
      caches.createCache("searches", new MutableConfiguration<String, String>());

  private static CacheManager managerOf(SessionFactory database) {
    var regions = database.unwrap(SessionFactoryImplementor.class).getCache().getRegionFactory();
    return ((JCacheRegionFactory) regions).getCacheManager();
  }

  String currencyOf(String country) {
    return database.fromSession(
        session -> requireNonNull(session.find(Country.class, country)).currency());
  }

  void changeCurrency(String country, String currency) {
    database.inTransaction(
        session -> requireNonNull(session.find(Country.class, country)).adopt(currency));
  }

  Quote quote(String country, int nights) {
    String key = country + "/" + nights;
    Quote quote = quotes.get(key);
    if (quote == null) {
      quote = new Quote(country, nights, 80 * nights + " " + currencyOf(country));
      quotes.put(key, quote);
    }
    return quote;
  }

  Itinerary draftOf(long customer) {
    return requireNonNullElseGet(drafts.get(customer), Itinerary::empty);
  }

  void save(long customer, Itinerary draft) {
    drafts.put(customer, draft);
  }

  void announce(String offer, String text) {
    offers.put(offer, text);
  }

  boolean isOnOffer(String offer) {
    return offers.containsKey(offer);
  }

  void search(String words) {
    searches.put(words, "Trips to " + words);
  }

  long statementsSent() {
    return database.getStatistics().getPrepareStatementCount();
  }

  CacheManager caches() {
    return caches;
  }

  @Override
  public void close() {
    database.close();
  }
}
