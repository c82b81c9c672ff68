package dev.larder.core.types;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.copy.Copier;
import dev.larder.core.size.Sizer;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.lang.ref.WeakReference;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

@SuppressWarnings({"JavaUtilDate", "UnusedMethod", "UnusedVariable"})
class ClassLoaderTest {
  /** Values of every kind that sizing or copying remembers something about. */
  public static final class Values implements Supplier<List<Object>> {
    interface Service {}

    record Pair(Object part, int number) implements Serializable {}

    static final class Bean implements Serializable {
      final Pair pair = new Pair(new Date(1), 1);
      long number;
    }

    static final class Hooked implements Serializable {
      Bean bean = new Bean();

      private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
      }
    }

    static final class Table extends HashMap<String, Object> implements InvocationHandler {
      @Override
      public int size() {
        return 0;
      }

      @Override
      public Object invoke(Object proxy, Method method, Object[] arguments) {
        return null;
      }
    }

    @Override
    public List<Object> get() {
      return List.of(
          new Bean(),
          new Bean[] {new Bean()},
          new Hooked(),
          new Table(),
          Collections.unmodifiableList(List.of(new Bean(), BigDecimal.TEN, new TreeMap<>())),
          Proxy.newProxyInstance(
              getClass().getClassLoader(), new Class<?>[] {Service.class}, new Table()));
    }
  }

  /** Sizes and copies values, often enough for the JVM to specialise its method handles. */
  public static final class Exercise implements BiFunction<ClassLoader, List<Object>, Object> {
    @Override
    public Object apply(ClassLoader loader, List<Object> values) {
      Copier copier = Copier.byValue("cache", loader);
      Sizer sizer = new Sizer();
      for (int i = 0; i < 200; i++) {
        for (Object value : values) {
          Object loaded = copier.load(copier.store(value));
          if (loaded.getClass() != value.getClass()
              || copier.copy(value).getClass() != value.getClass()
              || sizer.sizeOf(value) <= 0) {
            throw new AssertionError(value.getClass());
          }
        }
      }
      return List.of(copier, sizer);
    }
  }

  /** Defines its own version of the classes whose names pass a test. */
  private static final class ChildFirst extends URLClassLoader {
    private final Predicate<String> isOwn;

    ChildFirst(Predicate<String> isOwn) throws Exception {
      super(
          new URL[] {
            ForkedJvm.locationOf(Sizer.class).toUri().toURL(),
            ForkedJvm.locationOf(Values.class).toUri().toURL()
          },
          ClassLoaderTest.class.getClassLoader());
      this.isOwn = isOwn;
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
      if (!isOwn.test(name)) {
        return super.loadClass(name, resolve);
      }
      Class<?> loaded = findLoadedClass(name);
      return loaded != null ? loaded : findClass(name);
    }

    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    <T> T create(Class<?> type) throws Exception {
      Class<?> own = loadClass(type.getName());
      assertThat(own).isNotSameAs(type);
      return (T) own.getConstructor().newInstance();
    }
  }

  @Test
  void valuesKeepTheirOwnClassesAndTheirLoaderIsCollectedAfterwards() throws Exception {
    List<Object> stillInUse = new ArrayList<>();
    assertCollected(useAnApplicationLoader(stillInUse));
    assertThat(stillInUse).hasSize(1);
  }

  private static WeakReference<ClassLoader> useAnApplicationLoader(List<Object> tools)
      throws Exception {
    try (ChildFirst application =
        new ChildFirst(name -> name.startsWith(ClassLoaderTest.class.getName()))) {
      Supplier<List<Object>> values = application.create(Values.class);
      tools.add(new Exercise().apply(application, values.get()));
      return new WeakReference<>(application);
    }
  }

  @Test
  void lardersOwnLoaderIsNotHeldByClassesThatOutliveIt() throws Exception {
    assertCollected(useLarderInItsOwnLoader());
  }

  private static WeakReference<ClassLoader> useLarderInItsOwnLoader() throws Exception {
    try (ChildFirst larder = new ChildFirst(name -> name.startsWith("dev.larder."))) {
      BiFunction<ClassLoader, List<Object>, Object> exercise = larder.create(Exercise.class);
      assertThat(exercise.apply(larder, new Values().get())).isNotNull();
      return new WeakReference<>(larder);
    }
  }

  /** The JIT compiler holds a class while it works on it, which takes a while on a busy machine. */
  private static void assertCollected(WeakReference<ClassLoader> loader)
      throws InterruptedException {
    for (int i = 0; i < 150 && !loader.refersTo(null); i++) {
      System.gc();
      Thread.sleep(i == 0 ? 0 : 200);
    }
    assertThat(loader.refersTo(null)).as("loader collected").isTrue();
  }
}
