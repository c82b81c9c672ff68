package dev.larder.config;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An immutable layer of settings, or several merged. In a layer a setting has a value, is turned
 * off, or is left to weaker layers.
 */
public final class CacheSettings {
  public static final CacheSettings EMPTY = new CacheSettings(Map.of());

  private final Map<Setting<?>, Optional<?>> values;

  private CacheSettings(Map<Setting<?>, Optional<?>> values) {
    this.values = values;
  }

  /** Returns the value, the setting's default if it has none here, or null if it is off. */
  @SuppressWarnings("unchecked") // Only with() stores values, and it checks their type.
  public <T> @Nullable T get(Setting<T> setting) {
    Optional<?> value = values.get(setting);
    return value == null ? setting.defaultValue() : (T) value.orElse(null);
  }

  /** Returns whether a switch is on. */
  public boolean isOn(Setting<Boolean> setting) {
    return Boolean.TRUE.equals(get(setting));
  }

  /** Returns whether the setting is given a value or turned off here. */
  public boolean mentions(Setting<?> setting) {
    return values.containsKey(setting);
  }

  /** Returns whether any of the settings is given a value here. */
  public boolean mentionsValue(Setting<?>... settings) {
    return Arrays.stream(settings).anyMatch(each -> mentions(each) && get(each) != null);
  }

  /** Returns a copy in which the setting has the value, or is off if that is null. */
  public <T> CacheSettings with(Setting<T> setting, @Nullable T value) {
    var copy = new HashMap<>(values);
    copy.put(setting, Optional.ofNullable(value));
    return new CacheSettings(copy);
  }

  /** Returns a copy that does not mention the settings. */
  public CacheSettings without(Setting<?>... settings) {
    var copy = new HashMap<>(values);
    for (Setting<?> setting : settings) {
      copy.remove(setting);
    }
    return new CacheSettings(copy);
  }

  /** Lays these settings over weaker ones. Either bound here replaces both of theirs. */
  public CacheSettings over(CacheSettings weaker) {
    var merged = new HashMap<>(weaker.values);
    if (isBounded()) {
      merged.remove(Setting.MAX_ENTRIES);
      merged.remove(Setting.MAX_BYTES);
    }
    merged.putAll(values);
    return new CacheSettings(merged);
  }

  /** Returns whether there is a bound on entries or on bytes. */
  public boolean isBounded() {
    return get(Setting.MAX_ENTRIES) != null || get(Setting.MAX_BYTES) != null;
  }

  /** Returns each setting that is not off, by name and as text, less any secret. */
  public Map<String, String> describe() {
    Map<String, String> texts = new LinkedHashMap<>();
    for (Setting<?> setting : Setting.perCache()) {
      describe(setting, texts);
    }
    return Collections.unmodifiableMap(texts);
  }

  private <T> void describe(Setting<T> setting, Map<String, String> texts) {
    T value = get(setting);
    if (value != null) {
      texts.put(setting.name(), setting.show(value));
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CacheSettings that && values.equals(that.values);
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }

  @Override
  public String toString() {
    return describe().toString();
  }
}
