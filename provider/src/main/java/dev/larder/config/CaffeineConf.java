package dev.larder.config;

import static dev.larder.config.Spelling.words;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValue;
import dev.larder.config.PeerSettings.Layer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Finds the caches under {@code caffeine.jcache}. A name with dots is a path of objects there, so
 * only what an object holds tells a part of a name from a group of settings.
 */
final class CaffeineConf {
  static final String ROOT = "caffeine.jcache";

  private static final List<String> RESERVED = words("default listeners");

  private CaffeineConf() {}

  static PeerSettings read(Config root, PeerContext context) {
    ConfigObject section = root.getObject(ROOT);
    ConfigObject defaults =
        root.hasPath(ROOT + ".default")
            ? root.getObject(ROOT + ".default")
            : ConfigFactory.empty().root();
    Map<String, ConfigObject> caches = new TreeMap<>();
    section.forEach(
        (name, value) -> {
          if (!(value instanceof ConfigObject cache)) {
            CaffeineCacheConf.warnOfUnknown(name, value, context);
          } else if (!RESERVED.contains(name)) {
            collect(name, cache, caches);
          }
        });
    List<ListedCache> listed = new ArrayList<>();
    Map<String, Layer> byName = new HashMap<>();
    caches.forEach(
        (name, own) -> {
          var cache = new CaffeineCacheConf(own.withFallback(defaults), root, context);
          byName.put(name, new Layer(cache.listedSettings()));
          listed.add(cache.listed(name, SettingsReader.where(own.origin())));
        });
    CacheSettings others = new CaffeineCacheConf(defaults, root, context).nativeSettings();
    return new PeerSettings(listed, byName, new Layer(others), null, false);
  }

  private static void collect(String name, ConfigObject object, Map<String, ConfigObject> caches) {
    List<String> settings = new ArrayList<>();
    object.forEach(
        (key, value) -> {
          if (continuesName(key, value)) {
            collect(name + "." + key, (ConfigObject) value, caches);
          } else {
            settings.add(key);
          }
        });
    if (object.isEmpty() || !settings.isEmpty()) {
      ConfigObject own = ConfigFactory.empty().root().withOrigin(object.origin());
      for (String key : settings) {
        own = own.withValue(key, object.get(key));
      }
      caches.put(name, settings.size() == object.size() ? object : own);
    }
  }

  /** A package may be called {@code policy} too, but then holds nothing that a policy does. */
  private static boolean continuesName(String key, ConfigValue value) {
    return value instanceof ConfigObject object
        && !isSetting(key, value)
        && (object.isEmpty()
            || object.entrySet().stream()
                .anyMatch(
                    each ->
                        isSetting(each.getKey(), each.getValue())
                            || continuesName(each.getKey(), each.getValue())));
  }

  private static boolean isSetting(String key, ConfigValue value) {
    if (!(value instanceof ConfigObject object)) {
      return CaffeineCacheConf.startsAKey(key);
    }
    // An entity may be called Policy, so without more to go by, letter case counts.
    return object.isEmpty()
        ? key.equals(Formats.lowerCase(key)) && CaffeineCacheConf.startsAKey(key)
        : object.keySet().stream()
            .anyMatch(inner -> CaffeineCacheConf.startsAKey(key + "." + inner));
  }
}
