package dev.larder.core.size;

import java.util.Set;

/**
 * The types whose instances belong to the application and not to a value that refers to them.
 * Evicting the value would not free them, and through most of them the whole heap is reachable.
 */
final class SharedTypes {
  private static final Set<String> NAMES =
      Set.of(
          "java.lang.Class",
          "java.lang.ClassLoader",
          "java.lang.Enum",
          "java.lang.Module",
          "java.lang.ModuleLayer",
          "java.lang.Package",
          "java.lang.System$Logger",
          "java.lang.Thread",
          "java.lang.ThreadGroup",
          "java.lang.ThreadLocal",
          "java.lang.invoke.MethodHandle",
          "java.lang.invoke.VarHandle",
          "java.lang.ref.ReferenceQueue",
          "java.lang.reflect.AccessibleObject",
          "java.nio.charset.Charset",
          "java.nio.file.FileSystem",
          "java.security.ProtectionDomain",
          "java.security.Provider",
          "java.sql.Connection",
          "java.time.chrono.AbstractChronology",
          "java.time.zone.ZoneRules",
          "java.util.Currency",
          "java.util.Locale",
          "java.util.concurrent.ExecutorService",
          "java.util.logging.Logger",
          "javax.cache.Cache",
          "javax.cache.CacheManager",
          "javax.management.MBeanServer",
          "javax.sql.DataSource",
          "dev.larder.core.LruCache",
          "com.fasterxml.jackson.databind.ObjectMapper",
          "tools.jackson.databind.ObjectMapper",
          "io.micrometer.core.instrument.MeterRegistry",
          "io.quarkus.arc.ArcContainer",
          "io.quarkus.arc.ClientProxy",
          "io.quarkus.arc.InjectableBean",
          "io.vertx.core.Context",
          "io.vertx.core.Vertx",
          "jakarta.enterprise.inject.spi.BeanManager",
          "jakarta.persistence.EntityManager",
          "jakarta.persistence.EntityManagerFactory",
          "jakarta.servlet.ServletContext",
          "javax.persistence.EntityManager",
          "javax.persistence.EntityManagerFactory",
          "org.apache.commons.logging.Log",
          "org.apache.logging.log4j.Logger",
          "org.hibernate.SessionFactory",
          "org.hibernate.SharedSessionContract",
          "org.hibernate.engine.spi.EntityEntry",
          "org.hibernate.engine.spi.PersistenceContext",
          "org.hibernate.metamodel.mapping.JdbcMapping",
          "org.hibernate.metamodel.mapping.ModelPart",
          "org.hibernate.persister.collection.CollectionPersister",
          "org.hibernate.persister.entity.EntityPersister",
          "org.hibernate.service.ServiceRegistry",
          "org.hibernate.type.Type",
          "org.hibernate.type.descriptor.java.JavaType",
          "org.hibernate.type.spi.TypeConfiguration",
          "org.jboss.logging.BasicLogger",
          "org.slf4j.Logger",
          "org.springframework.beans.factory.BeanFactory",
          "org.springframework.core.convert.ConversionService",
          "org.springframework.core.env.Environment",
          "org.springframework.data.projection.ProjectionFactory");

  private SharedTypes() {}

  static boolean includes(Class<?> type) {
    if (NAMES.contains(type.getName())) {
      return true;
    }
    for (Class<?> implemented : type.getInterfaces()) {
      if (includes(implemented)) {
        return true;
      }
    }
    Class<?> parent = type.getSuperclass();
    return parent != null && includes(parent);
  }
}
