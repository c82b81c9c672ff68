package dev.larder.copy;

import java.lang.invoke.MethodHandle;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Copies an object that is {@code Externalizable}, or has {@code writeObject}, {@code readObject}
 * or {@code readResolve}, by running those hooks on streams that pass objects instead of bytes.
 */
final class HookedRecipe extends Recipe.Assembled {
  /** One serializable class in the hierarchy. */
  record Level(List<Field> fields, @Nullable MethodHandle write, @Nullable MethodHandle read) {}

  private final Constructor<?> constructor;
  private final List<Level> levels;
  private final @Nullable MethodHandle readResolve;
  private final boolean isStateless;

  HookedRecipe(
      Constructor<?> constructor,
      List<Level> levels,
      @Nullable MethodHandle readResolve,
      boolean isStateless) {
    this.constructor = constructor;
    this.levels = List.copyOf(levels);
    this.readResolve = readResolve;
    this.isStateless = isStateless;
    levels.forEach(level -> level.fields().forEach(field -> field.setAccessible(true)));
  }

  @Override
  @Nullable Object assemble(Object original, Graph graph) {
    try {
      if (original instanceof Recording recording) {
        return replay(recording, graph);
      } else if (isStateless && resolve(ObjectRecipe.allocate(constructor)) == original) {
        return original;
      }
      return graph.isRecording() ? record(original, graph) : null;
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  private Recording record(Object original, Graph graph) throws Throwable {
    RecordingStream out = new RecordingStream(original, graph);
    for (int i = 0; i < levels.size(); i++) {
      out.record(levels.get(i));
    }
    return out.recording();
  }

  private @Nullable Object replay(Recording recording, Graph graph) throws Throwable {
    Object copy = ObjectRecipe.allocate(constructor);
    ReplayingStream in = new ReplayingStream(recording, copy, graph);
    for (int i = 0; i < levels.size(); i++) {
      in.replay(levels.get(i));
    }
    return resolve(copy);
  }

  private @Nullable Object resolve(Object copy) throws Throwable {
    return readResolve == null ? copy : (Object) readResolve.invokeExact(copy);
  }
}
