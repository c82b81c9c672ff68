package dev.larder.jcache.manager;

import java.lang.ref.WeakReference;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import javax.cache.CacheManager;

/**
 * A provider's managers by class loader and URI. Not thread-safe.
 *
 * <p>A manager must live as long as its class loader, and must not keep that loader alive, though
 * it refers to it, as does every cached object of the application's. So the loader itself holds its
 * managers, through a class defined in it, and this refers to both weakly.
 */
public final class OpenManagers {
  private final Map<ClassLoader, WeakReference<Map<URI, CacheManager>>> byLoader =
      new WeakHashMap<>();

  /** For loaders that outlive Larder's own, and must not keep that one alive. */
  private final Map<ClassLoader, Map<URI, CacheManager>> ofAncestors = new HashMap<>();

  private final ClassValue<Map<URI, CacheManager>> anchors =
      new ClassValue<>() {
        @Override
        protected Map<URI, CacheManager> computeValue(Class<?> anchor) {
          return new HashMap<>();
        }
      };

  /** Returns the loader's managers, to be read or changed. */
  public Map<URI, CacheManager> of(ClassLoader loader) {
    WeakReference<Map<URI, CacheManager>> known = byLoader.get(loader);
    Map<URI, CacheManager> managers = known == null ? null : known.get();
    if (managers == null) {
      managers =
          isOwnOrAncestor(loader)
              ? ofAncestors.computeIfAbsent(loader, first -> new HashMap<>())
              : anchors.get(aClassOf(loader));
      byLoader.put(loader, new WeakReference<>(managers));
    }
    return managers;
  }

  public List<CacheManager> all() {
    List<CacheManager> all = new ArrayList<>();
    List.copyOf(byLoader.keySet()).forEach(loader -> all.addAll(of(loader).values()));
    return all;
  }

  private static boolean isOwnOrAncestor(ClassLoader loader) {
    ClassLoader own = OpenManagers.class.getClassLoader();
    while (own != null && own != loader) {
      own = own.getParent();
    }
    return own != null;
  }

  private static Class<?> aClassOf(ClassLoader loader) {
    return Proxy.newProxyInstance(
            loader, new Class<?>[] {Runnable.class}, (proxy, method, arguments) -> null)
        .getClass();
  }
}
