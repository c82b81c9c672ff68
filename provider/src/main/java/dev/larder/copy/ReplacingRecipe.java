package dev.larder.copy;

import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/** Copies an object that has {@code writeReplace}, by recording its replacement. */
final class ReplacingRecipe extends Recipe.Assembled {
  private final MethodHandle writeReplace;
  private final boolean isReadOnlyContainer;

  ReplacingRecipe(MethodHandle writeReplace, boolean isReadOnlyContainer) {
    this.writeReplace = writeReplace;
    this.isReadOnlyContainer = isReadOnlyContainer;
  }

  @Override
  @Nullable Object assemble(Object original, Graph graph) {
    if (isReadOnlyContainer && !graph.replaceAll(CollectionRecipes.contents(original))) {
      return original;
    } else if (!graph.isRecording()) {
      return null;
    }
    Object replacement = replace(original);
    // A stream does not ask a replacement of the same class for another.
    return replacement == null || replacement.getClass() == original.getClass()
        ? graph.serialize(original)
        : graph.copyOf(replacement);
  }

  private @Nullable Object replace(Object original) {
    try {
      return (Object) writeReplace.invokeExact(original);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }
}
