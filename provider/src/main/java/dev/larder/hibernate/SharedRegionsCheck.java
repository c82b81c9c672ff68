package dev.larder.hibernate;

import com.google.auto.service.AutoService;
import dev.larder.hibernate.Region.Sharing;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import javax.cache.Cache;
import javax.cache.CacheException;
import org.hibernate.SessionFactory;
import org.hibernate.SessionFactoryObserver;
import org.hibernate.boot.SessionFactoryBuilder;
import org.hibernate.boot.spi.MetadataImplementor;
import org.hibernate.boot.spi.SessionFactoryBuilderFactory;
import org.hibernate.boot.spi.SessionFactoryBuilderImplementor;
import org.hibernate.cache.spi.access.AccessType;
import org.hibernate.cache.spi.access.CachedDomainDataAccess;
import org.hibernate.cache.spi.support.DirectAccessRegionTemplate;
import org.hibernate.cache.spi.support.DomainDataRegionTemplate;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.metamodel.MappingMetamodel;
import org.jspecify.annotations.Nullable;

/**
 * Looks over a session factory's regions as it starts, since JCache tells a provider nothing of a
 * region's strategy. It readies the regions that nodes share, and warns of what is not safe in
 * them. Hibernate finds this class by itself.
 */
@AutoService(SessionFactoryBuilderFactory.class)
public final class SharedRegionsCheck implements SessionFactoryBuilderFactory {
  /** Called by Hibernate. */
  public SharedRegionsCheck() {}

  @Override
  public @Nullable SessionFactoryBuilder getSessionFactoryBuilder(
      MetadataImplementor metadata, SessionFactoryBuilderImplementor builder) {
    builder.addSessionFactoryObservers(new Observer());
    return null;
  }

  private static final class Observer implements SessionFactoryObserver {
    private static final long serialVersionUID = 1;

    @Override
    public void sessionFactoryCreated(SessionFactory factory) {
      System.Logger log = System.getLogger(SharedRegionsCheck.class.getName());
      try {
        Survey survey = new Survey(factory.unwrap(SessionFactoryImplementor.class));
        survey.warnings.forEach(warning -> log.log(Level.WARNING, warning));
        survey.openings.forEach(Runnable::run);
      } catch (CacheException away) {
        log.log(Level.DEBUG, "The shared regions will be readied when they are used", away);
      } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
        log.log(Level.DEBUG, "The regions of this version of Hibernate cannot be checked", e);
      }
    }
  }

  private static final class Survey {
    final Set<String> warnings = new LinkedHashSet<>();
    final List<Runnable> openings = new ArrayList<>();
    private boolean sharesRows;

    Survey(SessionFactoryImplementor factory) throws ReflectiveOperationException {
      MappingMetamodel mapping = factory.getMappingMetamodel();
      List<@Nullable CachedDomainDataAccess> accesses = new ArrayList<>();
      Set<String> tables = new LinkedHashSet<>();
      mapping.forEachEntityDescriptor(
          entity -> {
            accesses.add(entity.getCacheAccessStrategy());
            accesses.add(entity.getNaturalIdCacheAccessStrategy());
            tables.addAll(List.of(entity.getPropertySpaces()));
          });
      mapping.forEachCollectionDescriptor(c -> accesses.add(c.getCacheAccessStrategy()));
      for (CachedDomainDataAccess access : accesses) {
        if (access != null && access.getRegion() instanceof DomainDataRegionTemplate region) {
          checkRows(guardOf(region.getCacheStorageAccess()), access.getAccessType());
        }
      }
      if (factory.getSessionFactoryOptions().isQueryCacheEnabled()
          && factory.getCache().getTimestampsCache().getRegion()
              instanceof DirectAccessRegionTemplate timestamps) {
        checkQueries(guardOf(timestamps.getStorageAccess()), tables);
      }
    }

    private void checkRows(@Nullable RegionGuard guard, AccessType strategy) {
      if (guard == null || guard.region.sharing() == Sharing.NONE) {
        return;
      }
      sharesRows = true;
      if (strategy == AccessType.READ_WRITE) {
        guard.expectLocks();
        openings.add(guard::open);
        if (guard.region.sharing() == Sharing.BYPASSING) {
          warn(
              guard,
              "has second-level-failure = bypass: while this node cannot reach Redis, other nodes"
                  + " go on serving the rows that it changes. Set it to fail to rule that out.");
        }
      } else if (strategy != AccessType.READ_ONLY) {
        warn(
            guard,
            "is in Redis with the strategy "
                + strategy.name()
                + ", which is not safe across nodes: a read that overlaps a commit can cache the"
                + " old row until it expires. Use READ_WRITE, or set expire-after-write.");
      }
    }

    private void checkQueries(@Nullable RegionGuard guard, Set<String> tables) {
      if (guard != null && guard.region.sharing() != Sharing.NONE) {
        openings.add(() -> tables.forEach(guard::get));
        warn(
            guard,
            "is in Redis, but the query cache is not safe across nodes: it compares times from"
                + " different clocks, so a result can outlive another node's write. Set"
                + " expire-after-write on the regions of query results.");
      } else if (guard != null && sharesRows) {
        warn(
            guard,
            "is not in Redis as other regions are, so the query cache is not safe across nodes:"
                + " another node's write outdates no result on this one. Give it a redis.uri.");
      }
    }

    private void warn(RegionGuard guard, String trouble) {
      warnings.add("Hibernate's region '" + guard.region.name() + "' " + trouble);
    }

    /** Returns null unless the storage is a cache of Larder's. */
    private static @Nullable RegionGuard guardOf(Object storage)
        throws ReflectiveOperationException {
      try {
        Object cache = storage.getClass().getMethod("getUnderlyingCache").invoke(storage);
        return cache instanceof Cache<?, ?> jcache ? jcache.unwrap(RegionGuard.class) : null;
      } catch (NoSuchMethodException | IllegalArgumentException anotherProviders) {
        return null;
      }
    }
  }
}
