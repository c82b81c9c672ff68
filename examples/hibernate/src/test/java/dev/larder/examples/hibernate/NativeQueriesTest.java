package dev.larder.examples.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Convert;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.Instant;
import java.util.Calendar;
import java.util.Date;
import java.util.Locale;
import java.util.UUID;
import java.util.function.Supplier;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Hibernate uses a native query's cached result only if it holds the mapping's own types. */
@SuppressWarnings("JavaUtilDate")
class NativeQueriesTest {
  /** Not serializable, as converters seldom are. */
  public static class Tags implements AttributeConverter<Locale, String> {
    @Override
    public String convertToDatabaseColumn(Locale locale) {
      return locale.toLanguageTag();
    }

    @Override
    public Locale convertToEntityAttribute(String tag) {
      return Locale.forLanguageTag(tag);
    }
  }

  @Entity(name = "Loan")
  public static class Loan {
    @Id int id;
    BigDecimal fee = BigDecimal.ONE;
    Date lent = new Date(1000);
    Calendar due = Calendar.getInstance(Locale.ROOT);
    Instant renewed = Instant.EPOCH;
    DayOfWeek reminder = DayOfWeek.MONDAY;
    UUID reader = new UUID(1, 2);
    byte[] signature = {1};
    String[] notes = {"worn"};

    @Convert(converter = Tags.class)
    Locale language = Locale.FRENCH;
  }

  private final SessionFactory sessions = open();

  private static SessionFactory open() {
    Configuration configuration =
        new Configuration()
            .addAnnotatedClass(Loan.class)
            .setProperty("hibernate.connection.url", "jdbc:h2:mem:" + UUID.randomUUID())
            .setProperty("hibernate.hbm2ddl.auto", "create")
            .setProperty("hibernate.generate_statistics", "true")
            .setProperty("hibernate.cache.region.factory_class", "jcache")
            .setProperty("hibernate.cache.use_query_cache", "true")
            .setProperty("hibernate.javax.cache.missing_cache_strategy", "create");
    configuration
        .getProperties()
        .put(
            "hibernate.javax.cache.cache_manager",
            Libraries.manager("defaults.store-by-value=true"));
    SessionFactory sessions = configuration.buildSessionFactory();
    sessions.inTransaction(session -> session.persist(new Loan()));
    return sessions;
  }

  @AfterEach
  void close() {
    sessions.close();
  }

  @Test
  void entitiesHitWhateverTheirColumns() {
    for (int i = 0; i < 3; i++) {
      Loan loan = first("select * from Loan", Loan.class);
      assertThat(loan.lent.getTime()).isEqualTo(1000);
      assertThat(loan.language).isEqualTo(Locale.FRENCH);
    }

    assertThat(sessions.getStatistics().getQueryCacheHitCount()).isEqualTo(2);
  }

  @Test
  void scalarsHitAndAreStillCopied() {
    Supplier<Object[]> row = () -> first("select fee, lent, signature from Loan", Object[].class);
    for (int i = 0; i < 3; i++) {
      byte[] signature = (byte[]) row.get()[2];
      assertThat(signature).containsExactly(1);
      signature[0] = 2;
    }

    assertThat(sessions.getStatistics().getQueryCacheHitCount()).isEqualTo(2);
  }

  private <T> T first(String sql, Class<T> type) {
    return sessions.fromTransaction(
        session -> session.createNativeQuery(sql, type).setCacheable(true).getSingleResult());
  }
}
