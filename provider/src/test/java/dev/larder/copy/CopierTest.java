package dev.larder.copy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.copy.Samples.Bean;
import dev.larder.copy.Samples.Colour;
import dev.larder.copy.Samples.CompoundKey;
import dev.larder.copy.Samples.Custom;
import dev.larder.copy.Samples.Defensive;
import dev.larder.copy.Samples.Frozen;
import dev.larder.copy.Samples.FrozenWithTransient;
import dev.larder.copy.Samples.Heir;
import dev.larder.copy.Samples.MutableDecimal;
import dev.larder.copy.Samples.Order;
import dev.larder.copy.Samples.Pair;
import dev.larder.copy.Samples.Proxied;
import dev.larder.copy.Samples.Singleton;
import dev.larder.copy.Samples.SubBean;
import dev.larder.copy.Samples.Unserializable;
import dev.larder.core.size.Sizer;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Date;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import javax.cache.CacheException;
import org.junit.jupiter.api.Test;

@SuppressWarnings({"JavaUtilDate", "UnusedMethod"})
class CopierTest {
  private final Copier copier = Copier.byValue("orders", getClass().getClassLoader());

  private <T> T putAndGet(T value) {
    return copier.load(copier.store(value));
  }

  @Test
  void byReferenceCopiesNothing() {
    Object value = new Object();
    Copier none = Copier.byReference();
    assertThat(none.<Object>load(none.store(value))).isSameAs(value);
    assertThat(none.copy(value)).isSameAs(value);
  }

  @Test
  void immutableValuesAreShared() {
    for (Object value :
        List.of(
            "text",
            1L,
            BigDecimal.TEN,
            UUID.randomUUID(),
            LocalDate.EPOCH,
            Colour.GREEN,
            Singleton.INSTANCE,
            new Frozen("text"),
            new Pair(1, List.of(new Frozen(BigDecimal.ONE))),
            Map.of("a", Set.of(1, 2, 3)))) {
      assertThat(putAndGet(value)).isSameAs(value);
      assertThat(copier.copy(value)).isSameAs(value);
    }
  }

  @Test
  void whatOnlyLooksImmutableIsCopied() {
    for (Object value :
        List.of(
            new MutableDecimal(1),
            new Frozen(new MutableDecimal(1)),
            new Frozen(new int[1]),
            new FrozenWithTransient(),
            new Heir("heir"),
            List.of(new Date(1)),
            new Pair(1, new Date(1)))) {
      assertThat(putAndGet(value)).isNotSameAs(value);
    }
  }

  @Test
  void usualShapesAreNotSerialized() {
    Date date = new Date(1);
    for (Object value :
        List.of(
            new Order(1),
            new SubBean(date, null),
            new Pair(date, 1),
            new Defensive(new Object[] {date}),
            new byte[1],
            new Serializable[] {1L, new Timestamp(1), null},
            Arrays.asList(date, 1),
            List.of(date),
            Set.of(date),
            Map.of(date, date),
            new HashMap<>(Map.of(date, date)),
            new LinkedHashMap<>(Map.of("a", date)),
            new HashSet<>(Set.of(date)),
            new TreeMap<>(Map.of(date, 1)),
            new Bean(Singleton.INSTANCE, null))) {
      assertThat(copier.store(value)).isExactlyInstanceOf(value.getClass()).isNotSameAs(value);
    }
  }

  @Test
  void aKeyThatRebuildsItsHashIsNotSerialized() {
    CompoundKey key = new CompoundKey(1, new Date(2));
    assertThat(Serialization.isNeededFor(copier.store(key))).isFalse();
    CompoundKey copy = copier.copy(key);
    assertThat(copy).isEqualTo(key).hasSameHashCodeAs(key);
    assertThat(copy.parts[1]).isNotSameAs(key.parts[1]);
  }

  @Test
  void aListAndTheArrayBehindItStayConnected() {
    Object[] array = {"a", "b"};
    Bean copy = putAndGet(new Bean(array, Arrays.asList(array)));
    ((Object[]) copy.first)[0] = "changed";
    assertThat(copy.second).isEqualTo(List.of("changed", "b"));
  }

  @Test
  void aWrapperStaysAViewOfItsCollectionAndKeepsItsOrder() {
    Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    Object stored = copier.store(new Bean(Collections.unmodifiableSet(names), names));
    assertThat(stored).isInstanceOf(Bean.class);

    Bean copy = copier.load(stored);
    @SuppressWarnings("unchecked")
    Set<String> behind = (Set<String>) copy.second;
    behind.add("emma");
    assertThat(((Set<?>) copy.first).contains("EMMA")).isTrue();
    assertThat(names).isEmpty();
  }

  @Test
  void onlyThePartThatNeedsItIsSerialized() throws Exception {
    var queue = new PriorityQueue<>(List.of(1));
    Recorded stored = (Recorded) copier.store(new Bean(new Order(1), List.of(queue, queue)));

    assertThat((Object[]) stored.serializedParts().read())
        .singleElement()
        .isInstanceOf(PriorityQueue.class);
    List<?> queues = (List<?>) copier.<Bean>load(stored).second;
    assertThat(queues.get(0)).isSameAs(queues.get(1)).isNotSameAs(queue);
  }

  @Test
  void anObjectInsideAndOutsideASerializedPartStaysOneObject() {
    for (Object shared : List.of(new Date(1), EnumSet.of(Colour.RED), new Proxied("a"))) {
      Bean copy = putAndGet(new Bean(new AtomicReference<>(shared), shared));
      assertThat(((AtomicReference<?>) copy.first).get()).isSameAs(copy.second);
    }
  }

  static final class Member implements Serializable {
    final Set<Member> friends = new HashSet<>();
    final String name;

    Member(String name) {
      this.name = name;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Member member && Objects.equals(name, member.name);
    }

    @Override
    public int hashCode() {
      return Objects.hashCode(name);
    }
  }

  @Test
  void aCycleThroughHashedKeysIsLeftToSerialization() {
    Member member = new Member("a");
    member.friends.add(member);
    assertThat(copier.store(member)).isInstanceOf(Serialized.class);
  }

  record Handler(String answer) implements InvocationHandler, Serializable {
    @Override
    public Object invoke(Object proxy, Method method, Object[] arguments) {
      return answer;
    }
  }

  @Test
  void proxiesAndLambdasKeepTheirBehaviour() {
    Object proxy =
        Proxy.newProxyInstance(
            getClass().getClassLoader(), new Class<?>[] {Supplier.class}, new Handler("proxied"));
    Supplier<?> lambda = (Supplier<?> & Serializable) () -> "lambda";
    assertThat(putAndGet((Supplier<?>) proxy).get()).isEqualTo("proxied");
    assertThat(putAndGet(lambda).get()).isEqualTo("lambda");
  }

  @Test
  void aRefusalNamesTheCacheBothClassesAndTheSetting() {
    assertThatThrownBy(() -> copier.store(new Bean(List.of(new Unserializable()), null)))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll(
            "'orders'", Bean.class.getName(), Unserializable.class.getName(), "store-by-value");
  }

  record Plain(int number) {}

  @Test
  void immutabilityDoesNotExcuseAValueFromBeingSerializable() {
    assertThatThrownBy(() -> copier.copy(new Plain(1)))
        .isInstanceOf(CacheException.class)
        .hasMessageContaining(Plain.class.getName() + " is not Serializable");
  }

  static class NeedsArgument {
    NeedsArgument(int unusedArgument) {}
  }

  static final class Unreadable extends NeedsArgument implements Serializable {
    Unreadable() {
      super(1);
    }
  }

  @Test
  void aValueThatCouldNeverBeReadIsRefusedWhenStored() {
    assertThatThrownBy(() -> copier.store(new Frozen(new Unreadable())))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll(
            Unreadable.class.getName(), "no valid constructor", "store-by-value");
  }

  static final class Failing implements Serializable {
    private void readObject(ObjectInputStream unused) {
      throw new IllegalStateException("broken hook");
    }
  }

  @Test
  void aFailingHookIsReportedWithItsCause() {
    assertThatThrownBy(() -> copier.copy(new Failing()))
        .isInstanceOf(CacheException.class)
        .hasMessageContaining(Failing.class.getName())
        .hasRootCauseMessage("broken hook");
  }

  private static Object nest(int depth, UnaryOperator<Object> wrap) {
    Object value = new Date(1);
    for (int i = 0; i < depth; i++) {
      value = wrap.apply(value);
    }
    return value;
  }

  private void assertCopiesDeepNest(UnaryOperator<Object> wrap, UnaryOperator<Object> unwrap) {
    Object original = nest(100_000, wrap);
    Object copy = putAndGet(original);
    int shared = 0;
    for (int i = 0; i < 100_000; i++) {
      original = unwrap.apply(original);
      copy = unwrap.apply(copy);
      shared += copy == original ? 1 : 0;
    }
    assertThat(shared).isZero();
    assertThat(copy).isEqualTo(new Date(1));
  }

  @Test
  void ordinaryObjectsAndCollectionsMayNestToAnyDepth() {
    assertCopiesDeepNest(Frozen::new, frozen -> ((Frozen) frozen).part);
    assertCopiesDeepNest(part -> new Object[] {part}, array -> ((Object[]) array)[0]);
    assertCopiesDeepNest(part -> new ArrayList<>(List.of(part)), list -> ((List<?>) list).get(0));
    assertCopiesDeepNest(Arrays::asList, list -> ((List<?>) list).get(0));
    assertCopiesDeepNest(
        part -> new HashMap<>(Map.of("k", part)), map -> ((Map<?, ?>) map).get("k"));
  }

  @Test
  void aNestTooDeepForSerializationIsRefused() {
    for (UnaryOperator<Object> wrap :
        List.<UnaryOperator<Object>>of(Custom::new, part -> new Pair(part, null))) {
      Object value = nest(100_000, wrap);
      assertThatThrownBy(() -> copier.store(value))
          .isInstanceOf(CacheException.class)
          .hasMessageContainingAll("nested too deeply", "store-by-value");
    }
  }

  @Test
  void whatOneThreadCouldStoreAnotherWithLessStackCanLoad() throws Exception {
    Object value = nest(5_000, Custom::new);
    FutureTask<Object> store = new FutureTask<>(() -> copier.store(value));
    new Thread(null, store, "roomy", 64 << 20).start();
    Object copy = copier.load(store.get());
    for (int i = 0; i < 5_000; i++) {
      copy = ((Custom) copy).part;
    }
    assertThat(copy).isEqualTo(new Date(1));
  }

  @Test
  void storedFormsAreSizedByWhatTheyHold() {
    for (Object value :
        List.of(
            new Custom(new byte[10_000]),
            new Frozen(new byte[10_000]),
            List.of("x".repeat(10_000)))) {
      assertThat(new Sizer().sizeOf(copier.store(value))).isBetween(10_000L, 10_300L);
    }
  }
}
