package dev.larder.tier.codec;

import dev.larder.config.CacheSettings;
import dev.larder.config.Setting;
import dev.larder.core.CacheCodec;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An application's {@link CacheCodec}, whose bytes are stored under a mark of its class. */
final class UserCodec {
  /** What frameworks store for null or for no arguments. An application's codec knows neither. */
  private static final Set<String> MARKERS =
      Set.of(
          "org.springframework.cache.support.NullValue",
          "dev.larder.quarkus.runtime.StoredForms$Marker");

  private final CacheCodec<Object> codec;
  private final String description;
  private final Class<?> handledType;
  private final long mark;

  private UserCodec(CacheCodec<Object> codec, String setting) {
    this.codec = codec;
    this.description = setting + ' ' + codec.getClass().getName();
    this.handledType = handledType(codec.getClass());
    this.mark = Fingerprint.of(codec.getClass().getName());
  }

  /** Returns the codec that a setting names, or null if it is off. */
  @SuppressWarnings("unchecked") // It is given instances of its own type only.
  static @Nullable UserCodec named(
      Setting<String> setting, CacheSettings settings, String cacheName, ClassLoader loader) {
    String name = settings.get(setting);
    if (name == null) {
      return null;
    }
    String subject = "Cache '%s': %s names %s, ".formatted(cacheName, setting.name(), name);
    try {
      Class<?> type = Class.forName(name, false, loader);
      if (!CacheCodec.class.isAssignableFrom(type)) {
        throw new IllegalArgumentException(
            subject + "which does not implement " + CacheCodec.class.getName());
      }
      return new UserCodec(
          (CacheCodec<Object>) type.getConstructor().newInstance(), setting.name());
    } catch (ClassNotFoundException e) {
      throw new IllegalArgumentException(
          subject + "which the cache manager's class loader does not have", e);
    } catch (InvocationTargetException | LinkageError e) {
      throw new IllegalArgumentException(
          subject + "which cannot be made: " + Objects.requireNonNullElse(e.getCause(), e), e);
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(
          subject + "which must be a public class with a public constructor without parameters", e);
    }
  }

  /** Reads what follows {@link Tag#USER}, if this codec wrote it. */
  static Object read(@Nullable UserCodec user, Input in) {
    if (user == null || in.readFixed() != user.mark) {
      throw new Refusal(
          "it was written by a key-codec or value-codec that this cache does not have");
    }
    byte[] bytes = in.readBlock();
    try {
      return Objects.requireNonNull(user.codec.decode(bytes), "decode returned null");
    } catch (IOException | RuntimeException e) {
      throw user.failed(e);
    }
  }

  boolean handles(Object object) {
    return handledType.isInstance(object) && !MARKERS.contains(object.getClass().getName());
  }

  void write(Object object, Output out) {
    byte[] bytes;
    try {
      bytes = Objects.requireNonNull(codec.encode(object), "encode returned null");
    } catch (IOException | RuntimeException e) {
      throw failed(e);
    }
    out.writeByte(Tag.USER);
    out.writeFixed(mark);
    out.writeBlock(bytes);
  }

  private Refusal failed(Exception cause) {
    return new Refusal("the " + description + " failed with " + cause, cause);
  }

  /** Returns the class that stands for the type parameter of {@link CacheCodec}. */
  private static Class<?> handledType(Class<?> codecClass) {
    Map<Type, Type> arguments = new HashMap<>();
    collectArguments(codecClass, arguments);
    Type type = CacheCodec.class.getTypeParameters()[0];
    while (arguments.containsKey(type)) {
      type = arguments.remove(type);
    }
    return Types.erase(type);
  }

  private static void collectArguments(Type type, Map<Type, Type> arguments) {
    Class<?> raw = Types.erase(type);
    if (type instanceof ParameterizedType applied) {
      for (int i = 0; i < raw.getTypeParameters().length; i++) {
        arguments.put(raw.getTypeParameters()[i], applied.getActualTypeArguments()[i]);
      }
    }
    for (Type implemented : raw.getGenericInterfaces()) {
      collectArguments(implemented, arguments);
    }
    if (raw.getGenericSuperclass() != null) {
      collectArguments(raw.getGenericSuperclass(), arguments);
    }
  }
}
