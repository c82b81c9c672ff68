package dev.larder.disk.keys;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.tier.codec.Codec;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import lombok.Getter;
import org.hibernate.Hibernate;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;
import org.hibernate.proxy.HibernateProxy;
import org.junit.jupiter.api.Test;

/** A method that takes an entity is given its lazy proxy as often as the entity itself. */
class HibernateProxyKeyTest {
  private final Codec codec = new Codec("keys", getClass().getClassLoader(), null);

  @Entity(name = "Book")
  @Getter
  public static class Book {
    @Id Long id = 7L;
    String title = "Emma";

    @Override
    public boolean equals(Object other) {
      return other != null
          && Hibernate.getClass(this) == Hibernate.getClass(other)
          && getId().equals(((Book) other).getId());
    }

    @Override
    public int hashCode() {
      return getClass().hashCode();
    }
  }

  @Test
  void proxyHasTheBytesOfItsEntity() {
    try (SessionFactory factory =
        new Configuration()
            .addAnnotatedClass(Book.class)
            .setProperty("hibernate.connection.url", "jdbc:h2:mem:proxies")
            .setProperty("hibernate.hbm2ddl.auto", "create")
            .buildSessionFactory()) {
      factory.inTransaction(session -> session.persist(new Book()));
      factory.inSession(
          session -> {
            Book proxy = session.getReference(Book.class, 7L);
            assertThat(proxy).isInstanceOf(HibernateProxy.class);
            byte[] bytes = codec.encodeKey(proxy);
            assertThat(bytes).isEqualTo(codec.encodeKey(new Book()));
            assertThat(codec.decodeKey(bytes)).isExactlyInstanceOf(Book.class);
          });
    }
  }
}
