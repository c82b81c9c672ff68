package dev.larder.disk.keys;

import com.google.common.collect.BiMap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.collect.ImmutableSortedSet;
import java.io.Serializable;
import java.lang.reflect.Field;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Vector;
import java.util.concurrent.ConcurrentMap;
import lombok.AllArgsConstructor;
import lombok.Data;
import lombok.EqualsAndHashCode;
import lombok.Value;
import org.apache.commons.lang3.builder.EqualsBuilder;
import org.apache.commons.lang3.builder.HashCodeBuilder;
import org.hibernate.Hibernate;
import org.hibernate.proxy.HibernateProxy;

/** Key classes as applications write them. The stored fixture names them, and their fields. */
@SuppressWarnings({
  "UnusedVariable",
  "EqualsGetClass",
  "ArrayRecordComponent",
  "EqualsHashCode",
  "JdkObsolete"
})
final class Shop {
  private Shop() {}

  record OrderId(long number) {}

  record Search(String text, List<String> tags, DayOfWeek day) implements Serializable {}

  record Days(EnumSet<DayOfWeek> open, EnumMap<DayOfWeek, Integer> hours) {}

  record Tags(
      ImmutableList<String> list,
      ImmutableSet<String> set,
      ImmutableSortedSet<String> sorted,
      ImmutableMap<String, Integer> map) {}

  record Links(BiMap<String, Integer> both, ImmutableSetMultimap<String, Integer> many) {}

  record Legacy(Vector<String> names, ConcurrentMap<String, Integer> counts) {}

  record OnlyRushOrders(RushOrder order) {}

  @Value
  static class LombokValue {
    String name;
    int[] sizes;
    double weight;
  }

  @Data
  @AllArgsConstructor
  static class LombokData implements Serializable {
    private static final long serialVersionUID = 1L;
    private Long id;
    @EqualsAndHashCode.Exclude private String note;
  }

  @EqualsAndHashCode(callSuper = true, cacheStrategy = EqualsAndHashCode.CacheStrategy.LAZY)
  static class LombokChild extends LombokData {
    private static final long serialVersionUID = 1L;
    private final DayOfWeek day;

    LombokChild(long id, DayOfWeek day) {
      super(id, "");
      this.day = day;
    }
  }

  /** As an IDE writes it. */
  @AllArgsConstructor
  static class Generated implements Serializable {
    private static final long serialVersionUID = 1L;
    private final String name;
    private final long version;

    @Override
    public boolean equals(Object other) {
      if (other == null || getClass() != other.getClass()) {
        return false;
      }
      Generated that = (Generated) other;
      return version == that.version && Objects.equals(name, that.name);
    }

    @Override
    public int hashCode() {
      return Objects.hash(name, version);
    }
  }

  @AllArgsConstructor
  static final class Built implements Serializable {
    private static final long serialVersionUID = 1L;
    private final String name;
    private final int[] sizes;

    @Override
    public boolean equals(Object other) {
      return other instanceof Built that
          && new EqualsBuilder().append(name, that.name).append(sizes, that.sizes).build();
    }

    @Override
    public int hashCode() {
      return new HashCodeBuilder().append(name).append(sizes).build();
    }
  }

  @AllArgsConstructor
  static final class Reflected {
    private final String name;
    private final Object note;

    @Override
    public boolean equals(Object other) {
      return EqualsBuilder.reflectionEquals(this, other, "note");
    }

    @Override
    public int hashCode() {
      return HashCodeBuilder.reflectionHashCode(this, "note");
    }
  }

  /** Compares with a loop of the application's own. */
  @AllArgsConstructor
  static final class HomeGrown {
    private final String name;
    private final List<Integer> sizes;

    @Override
    public boolean equals(Object other) {
      return other instanceof HomeGrown && haveEqualFields(this, other);
    }

    @Override
    public int hashCode() {
      return 1;
    }
  }

  static boolean haveEqualFields(Object one, Object other) {
    for (Field field : one.getClass().getDeclaredFields()) {
      try {
        field.setAccessible(true);
        if (!Objects.equals(field.get(one), field.get(other))) {
          return false;
        }
      } catch (IllegalAccessException e) {
        throw new LinkageError("The fields are accessible", e);
      }
    }
    return true;
  }

  @AllArgsConstructor
  static final class Money implements Serializable {
    private static final long serialVersionUID = 1L;
    private final BigDecimal amount;

    @Override
    public boolean equals(Object other) {
      return other instanceof Money that && amount.compareTo(that.amount) == 0;
    }

    @Override
    public int hashCode() {
      return amount.stripTrailingZeros().hashCode();
    }
  }

  @Data
  @AllArgsConstructor
  static class Customer implements Serializable {
    private static final long serialVersionUID = 1L;
    private Long id;
    private String name;

    @Override
    public boolean equals(Object other) {
      return other instanceof Customer that && getId() != null && getId().equals(that.getId());
    }

    @Override
    public int hashCode() {
      return getClass().hashCode();
    }
  }

  @Data
  @AllArgsConstructor
  static class Product implements Serializable {
    private static final long serialVersionUID = 1L;
    private Long id;
    private String name;

    @Override
    public boolean equals(Object other) {
      return other != null
          && Hibernate.getClass(this) == Hibernate.getClass(other)
          && getId().equals(((Product) other).getId());
    }

    @Override
    public int hashCode() {
      return Product.class.hashCode();
    }
  }

  @Data
  @AllArgsConstructor
  static class Supplier {
    private Long id;

    @Override
    public final boolean equals(Object other) {
      return other != null
          && effectiveClass(this) == effectiveClass(other)
          && Objects.equals(getId(), ((Supplier) other).getId());
    }

    @Override
    public final int hashCode() {
      return effectiveClass(this).hashCode();
    }
  }

  static Class<?> effectiveClass(Object entity) {
    return entity instanceof HibernateProxy proxy
        ? proxy.getHibernateLazyInitializer().getPersistentClass()
        : entity.getClass();
  }

  /** Computes its hash code once, like the keys that are generated for a method's arguments. */
  static final class Arguments implements Serializable {
    private static final long serialVersionUID = 1L;
    private final Object[] values;
    private final int hashCode;

    Arguments(Object... values) {
      this.values = values;
      this.hashCode = Arrays.deepHashCode(values);
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Arguments that && Arrays.deepEquals(values, that.values);
    }

    @Override
    public int hashCode() {
      return hashCode;
    }
  }

  /** Mixes its own class into the hash code that it keeps. */
  static final class Route implements Serializable {
    private static final long serialVersionUID = 1L;
    private final String to;
    private final String from;
    private final int hash;

    Route(String to, String from) {
      this.to = to;
      this.from = from;
      this.hash = Objects.hash(getClass(), from, to);
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Route that && to.equals(that.to) && from.equals(that.from);
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }

  /** Keeps a wide hash code, under a name that does not say so, and compares it first. */
  static final class Slot implements Serializable {
    private static final long serialVersionUID = 1L;
    private final Object what;
    private final long quick;

    Slot(Object what) {
      this.what = what;
      this.quick = 3L * what.hashCode();
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Slot that && quick == that.quick && what.equals(that.what);
    }

    @Override
    public int hashCode() {
      return (int) quick;
    }
  }

  /** Is handed its hash code by a second constructor. */
  record Shift(DayOfWeek day, int hash) {
    Shift(DayOfWeek day) {
      this(day, 5 * day.hashCode());
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }

  /** Takes its class's hash code from a constant. */
  record Store(long id) {
    private static final int HASH = Store.class.hashCode();

    @Override
    public int hashCode() {
      return HASH;
    }
  }

  /** Takes its class's hash code from a helper. */
  record Depot(long id) {
    @Override
    public int hashCode() {
      return hashOfEntity(this);
    }
  }

  static int hashOfEntity(Object entity) {
    return entity.getClass().hashCode();
  }

  /** Keeps a hash code of its class's name, which is the same in every JVM. */
  static final class Named implements Serializable {
    private static final long serialVersionUID = 1L;
    private final int id;
    private final int hash;

    Named(int id) {
      this.id = id;
      this.hash = Objects.hash(getClass().getName(), id);
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Named that && id == that.id;
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }

  @AllArgsConstructor
  static class Order implements Serializable {
    private static final long serialVersionUID = 1L;
    private final int number;

    @Override
    public boolean equals(Object other) {
      return other instanceof Order that && number == that.number;
    }

    @Override
    public int hashCode() {
      return number;
    }
  }

  static final class RushOrder extends Order {
    private static final long serialVersionUID = 1L;

    RushOrder(int number) {
      super(number);
    }
  }

  /** Overrides {@code equals} only to quiet a linter. */
  static final class GiftOrder extends Order {
    private static final long serialVersionUID = 1L;

    GiftOrder(int number) {
      super(number);
    }

    @Override
    @SuppressWarnings("RedundantOverride")
    public boolean equals(Object other) {
      return super.equals(other);
    }
  }

  interface Code extends Serializable {
    String text();
  }

  record Barcode(String text) implements Code {
    @Override
    public boolean equals(Object other) {
      return other instanceof Code that && text.equals(that.text());
    }

    @Override
    public int hashCode() {
      return text.hashCode();
    }
  }

  @AllArgsConstructor
  static final class TypedCode implements Code {
    private static final long serialVersionUID = 1L;
    private final String typed;

    @Override
    public String text() {
      return typed;
    }

    @Override
    public boolean equals(Object other) {
      if (other instanceof TypedCode same) {
        return typed.equals(same.typed);
      }
      return other instanceof Code that && typed.equals(that.text());
    }

    @Override
    public int hashCode() {
      return typed.hashCode();
    }
  }

  /** Its subclasses are equal if they agree on a method that each may override. */
  @AllArgsConstructor
  abstract static class Document {
    private final long id;

    String shelf() {
      return "general";
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Document that && id == that.id && shelf().equals(that.shelf());
    }

    @Override
    public int hashCode() {
      return (int) id;
    }
  }

  static final class Letter extends Document {
    Letter(long id) {
      super(id);
    }
  }

  static final class Note extends Document {
    Note(long id) {
      super(id);
    }
  }

  static final class Invoice extends Document {
    Invoice(long id) {
      super(id);
    }

    @Override
    String shelf() {
      return "accounts";
    }
  }

  /** An enum from before there were enums. */
  static final class Channel {
    static final Channel WEB = new Channel();
    static final Channel PHONE = new Channel();

    private Channel() {}
  }

  @AllArgsConstructor
  static final class Email implements Serializable {
    private static final long serialVersionUID = 1L;
    final String address;

    @Override
    public boolean equals(Object other) {
      return other instanceof Email that && address.equalsIgnoreCase(that.address);
    }

    @Override
    public int hashCode() {
      return address.length();
    }
  }
}
