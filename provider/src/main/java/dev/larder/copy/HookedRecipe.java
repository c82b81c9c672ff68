package dev.larder.copy;

import java.io.IOException;
import java.io.NotActiveException;
import java.io.ObjectInputStream;
import java.io.ObjectInputValidation;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Copies an object that is written by default but has {@code readObject} or {@code readResolve},
 * such as Spring's {@code SimpleKey} and {@code NullValue}.
 *
 * <p>A hook must run once between put and get. So this serves keys, which are copied once, and
 * among values only the stateless singletons.
 */
final class HookedRecipe extends Recipe.Assembled {
  /** One serializable class in the hierarchy. */
  record Level(List<Field> fields, @Nullable MethodHandle readObject) {}

  private record Step(FieldCopier fields, @Nullable MethodHandle readObject) {}

  private final Constructor<?> constructor;
  private final Step[] steps;
  private final @Nullable MethodHandle readResolve;
  private final boolean isStateless;

  HookedRecipe(
      Constructor<?> constructor,
      List<Level> levels,
      @Nullable MethodHandle readResolve,
      boolean isStateless)
      throws ReflectiveOperationException {
    this.constructor = constructor;
    this.readResolve = erased(readResolve);
    this.isStateless = isStateless;
    steps = new Step[levels.size()];
    for (int i = 0; i < steps.length; i++) {
      Level level = levels.get(i);
      steps[i] = new Step(new FieldCopier(level.fields()), erased(level.readObject()));
    }
  }

  private static @Nullable MethodHandle erased(@Nullable MethodHandle hook) {
    return hook == null ? null : hook.asType(hook.type().erase());
  }

  @Override
  @Nullable Object assemble(Object original, Graph graph) {
    if (!graph.isOnlyCopy() && !isStateless) {
      return null;
    }
    // The parts are copied beforehand, so that no hook runs unless all of them could be.
    Object rehearsal = ObjectRecipe.allocate(constructor);
    for (Step step : steps) {
      step.fields().copy(original, rehearsal, graph);
    }
    if (!graph.isSettled()) {
      return null;
    }
    try {
      Object copy = isStateless ? rehearsal : read(original, graph);
      if (copy != null && readResolve != null) {
        copy = (Object) readResolve.invokeExact(copy);
      }
      return graph.isOnlyCopy() || copy == original ? copy : null;
    } catch (Error e) {
      throw e;
    } catch (Throwable leftToSerialization) {
      return null;
    }
  }

  private @Nullable Object read(Object original, Graph graph) throws Throwable {
    Object copy = ObjectRecipe.allocate(constructor);
    for (Step step : steps) {
      MethodHandle readObject = step.readObject();
      if (readObject == null) {
        step.fields().copy(original, copy, graph);
        continue;
      }
      DefaultsOnly in = new DefaultsOnly(() -> step.fields().copy(original, copy, graph));
      readObject.invokeExact(copy, (Object) in);
      if (in.defaultReads != 1 || in.wasAskedForMore) {
        return null;
      }
    }
    return copy;
  }

  /** The stream that a hook sees. It has no bytes, so reading a primitive from it throws too. */
  private static final class DefaultsOnly extends ObjectInputStream {
    private final Runnable copyFields;
    int defaultReads;
    boolean wasAskedForMore;

    DefaultsOnly(Runnable copyFields) throws IOException {
      this.copyFields = copyFields;
    }

    @Override
    public void defaultReadObject() {
      defaultReads++;
      copyFields.run();
    }

    @Override
    protected Object readObjectOverride() throws IOException {
      throw unsupported();
    }

    @Override
    public GetField readFields() throws IOException {
      throw unsupported();
    }

    @Override
    public void registerValidation(ObjectInputValidation validation, int priority)
        throws NotActiveException {
      throw unsupported();
    }

    private NotActiveException unsupported() {
      wasAskedForMore = true;
      return new NotActiveException("only defaultReadObject is available");
    }
  }
}
