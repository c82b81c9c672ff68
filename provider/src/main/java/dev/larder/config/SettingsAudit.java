package dev.larder.config;

import static dev.larder.config.Setting.ALLOWED_CLASSES;
import static dev.larder.config.Setting.DISK_MAX_BYTES;
import static dev.larder.config.Setting.DISK_PATH;
import static dev.larder.config.Setting.EXPIRE_AFTER_ACCESS;
import static dev.larder.config.Setting.EXPIRE_AFTER_WRITE;
import static dev.larder.config.Setting.MAX_BYTES;
import static dev.larder.config.Setting.REDIS_URI;
import static dev.larder.config.Setting.REFRESH_AFTER;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Tells, as one manager's caches are created, which settings cannot take effect. It says each thing
 * once. Not thread-safe.
 */
public final class SettingsAudit {
  /** A node and the two smallest objects. */
  private static final long SMALLEST_ENTRY_BYTES = 80;

  /** Settings that do nothing unless one of some others is in force. */
  private record Need(List<Setting<?>> settings, List<Setting<?>> anyOf) {}

  private static final List<Need> NEEDS =
      List.of(
          new Need(
              List.of(Setting.EXPIRY_JITTER, Setting.STALE_IF_ERROR),
              List.of(EXPIRE_AFTER_WRITE, EXPIRE_AFTER_ACCESS)),
          new Need(List.of(DISK_MAX_BYTES), List.of(DISK_PATH)),
          new Need(
              List.of(Setting.REDIS_TIMEOUT, Setting.REDIS_NEAR_LIFETIME, Setting.REDIS_KEY_PREFIX),
              List.of(REDIS_URI)),
          new Need(
              List.of(
                  ALLOWED_CLASSES,
                  Setting.KEY_CODEC,
                  Setting.VALUE_CODEC,
                  Setting.SECOND_LEVEL_FAILURE),
              List.of(DISK_PATH, REDIS_URI)));

  private final ManagerSettings manager;
  private final SimilarNames described;
  private final Set<String> created = new HashSet<>();
  private final Set<String> suspectedNames = new HashSet<>();
  private final Set<Setting<?>> unmetShared = new HashSet<>();

  public SettingsAudit(ManagerSettings manager) {
    this.manager = manager;
    this.described = new SimilarNames(manager.describedNames());
  }

  /**
   * Refuses a bound from the settings that could hold nothing, as a forgotten unit makes it.
   *
   * @throws SettingsException if it is such a bound
   */
  public void checkBound(String name, CacheSettings inForce) {
    Long bytes = inForce.get(MAX_BYTES);
    if (bytes != null
        && bytes < SMALLEST_ENTRY_BYTES
        && !inForce.mentionsValue(DISK_PATH, REDIS_URI)
        && bytes.equals(manager.described(name).get(MAX_BYTES))) {
      throw new SettingsException(
          "Cache '" + name + "'",
          "max-bytes = %d can hold no entry; give its unit, as in %dMB, or did you mean max-entries?"
              .formatted(bytes, bytes));
    }
  }

  /** Returns the warnings about a cache that has just been created. */
  public List<String> created(String name, CacheSettings inForce, boolean hasExpiryPolicy) {
    List<String> warnings = new ArrayList<>();
    if (manager.describedNames().contains(name)) {
      created.add(name);
    }
    for (String similar : described.to(name)) {
      boolean explained =
          manager.describedNames().contains(name) && !StrayKeys.isGroupOf(name, similar);
      if (!explained
          && !created.contains(similar)
          && !manager.isListed(similar)
          && suspectedNames.add(similar)) {
        warnings.add(
            "larder.caches.%s does not apply to the cache '%s', and no cache '%s' has been created; is the name misspelt?"
                .formatted(similar, name, similar));
      }
    }
    for (Need need : NEEDS) {
      // A level that is expressly off, as an empty placeholder leaves it, is no oversight.
      if (need.anyOf.stream().noneMatch(inForce::mentions)
          && !(need.anyOf.contains(EXPIRE_AFTER_WRITE) && hasExpiryPolicy)) {
        need.settings.stream()
            .filter(setting -> isChanged(setting, inForce))
            .forEach(setting -> unmet(name, setting, need, warnings));
      }
    }
    Duration refresh = inForce.get(REFRESH_AFTER);
    Duration lifetime = inForce.get(EXPIRE_AFTER_WRITE);
    if (refresh != null && lifetime != null && refresh.compareTo(lifetime) >= 0) {
      warnings.add(
          "Cache '%s': refresh-after = %s has no effect, since entries expire after %s"
              .formatted(name, REFRESH_AFTER.show(refresh), EXPIRE_AFTER_WRITE.show(lifetime)));
    }
    if (hasExpiryPolicy
        && manager.peerOf(name).mentionsValue(EXPIRE_AFTER_WRITE, EXPIRE_AFTER_ACCESS)) {
      warnings.add(
          "Cache '%s' keeps the expiry policy from its code, so the lifetime in the former cache's settings has no effect"
              .formatted(name));
    }
    return warnings;
  }

  private static boolean isChanged(Setting<?> setting, CacheSettings inForce) {
    Object value = inForce.get(setting);
    return value != null && !value.equals(setting.defaultValue());
  }

  /** A setting for many caches is at fault only if it can take effect in none. */
  private void unmet(String name, Setting<?> setting, Need need, List<String> warnings) {
    boolean shared =
        !manager.named(name).mentions(setting) && manager.described(name).mentions(setting);
    if (!shared
        || (unmetShared.add(setting) && need.anyOf.stream().noneMatch(manager::mentionsAnywhere))) {
      warnings.add(
          "Cache '%s': %s has no effect without %s"
              .formatted(
                  name,
                  setting,
                  String.join(" or ", need.anyOf.stream().map(Setting::name).toList())));
    }
  }
}
