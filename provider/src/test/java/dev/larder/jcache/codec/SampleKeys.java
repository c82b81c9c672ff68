package dev.larder.jcache.codec;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.time.DayOfWeek;
import java.util.Arrays;
import java.util.Objects;
import java.util.SortedSet;

/** Key classes as applications write them. The stored fixture names some, and this package. */
@SuppressWarnings("UnusedVariable") // Fields that equals ignores are the point.
public final class SampleKeys {
  private SampleKeys() {}

  public record Pair(String name, Object value) implements Serializable {}

  public record Typed(SortedSet<String> names, java.sql.Date day) {}

  public record NotedRecord(int id, String note) {
    @Override
    public boolean equals(Object other) {
      return other instanceof NotedRecord that && id == that.id();
    }

    @Override
    public int hashCode() {
      return id;
    }
  }

  public static final class NoEquals implements Serializable {
    private static final long serialVersionUID = 1L;
  }

  public static final class NotedChild extends Noted {
    private static final long serialVersionUID = 1L;

    public NotedChild() {
      super(1, "");
    }
  }

  /** Has a field that equals ignores. */
  public static class Noted implements Serializable {
    private static final long serialVersionUID = 1L;
    private final int id;
    private final String note;

    public Noted(int id, String note) {
      this.id = id;
      this.note = note;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Noted that && id == that.id;
    }

    @Override
    public int hashCode() {
      return id;
    }
  }

  /** Compares its name only until it has an id. */
  public static final class Entity implements Serializable {
    private static final long serialVersionUID = 1L;
    private final Long id;
    private final String name;

    public Entity(Long id, String name) {
      this.id = id;
      this.name = name;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Entity that
          && (id != null ? id.equals(that.id) : that.id == null && name.equals(that.name));
    }

    @Override
    public int hashCode() {
      return Objects.hashCode(id);
    }
  }

  /** Remembers its hash code when first asked. */
  public static final class Lazy implements Serializable {
    private static final long serialVersionUID = 1L;
    private final String name;
    private int memo;

    public Lazy(String name) {
      this.name = name;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Lazy that && name.equals(that.name);
    }

    @Override
    public int hashCode() {
      if (memo == 0) {
        memo = name.hashCode();
      }
      return memo;
    }
  }

  /** Takes the two zeros for equal. */
  public static final class Price implements Serializable {
    private static final long serialVersionUID = 1L;
    private final double amount;

    public Price(double amount) {
      this.amount = amount;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Price that && amount == that.amount;
    }

    @Override
    public int hashCode() {
      return (int) amount;
    }
  }

  /** Keeps its hash code, like the generated keys of the JCache reference implementation. */
  public static final class Eager implements Serializable {
    private static final long serialVersionUID = 1L;
    private final Object[] parameters;
    private final int hashCode;

    public Eager(Object[] parameters) {
      this.parameters = parameters;
      this.hashCode = Arrays.deepHashCode(parameters);
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Eager that
          && hashCode == that.hashCode
          && Arrays.deepEquals(parameters, that.parameters);
    }

    @Override
    public int hashCode() {
      return hashCode;
    }
  }

  /** Rebuilds a transient hash code when it is deserialized, like Spring's keys. */
  public static final class Rebuilt implements Serializable {
    private static final long serialVersionUID = 1L;
    private final Object[] parameters;
    private transient int hash;

    public Rebuilt(Object... parameters) {
      this.parameters = parameters;
      this.hash = 7 * Arrays.deepHashCode(parameters);
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.defaultReadObject();
      hash = 7 * Arrays.deepHashCode(parameters);
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Rebuilt that && Arrays.deepEquals(parameters, that.parameters);
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }

  /** Keeps a hash code that only its constructor can reproduce. */
  public static final class OddHash implements Serializable {
    private static final long serialVersionUID = 1L;
    private final DayOfWeek day;
    private final int hash;

    public OddHash(DayOfWeek day) {
      this.day = day;
      this.hash = ~day.hashCode();
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof OddHash that && day == that.day;
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }

  /** Ignores letter case. */
  public static final class AnyCase implements Serializable {
    private static final long serialVersionUID = 1L;
    private final String name;

    public AnyCase(String name) {
      this.name = name;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof AnyCase that && name.equalsIgnoreCase(that.name);
    }

    @Override
    public int hashCode() {
      return name.length();
    }

    @Override
    public String toString() {
      return name;
    }
  }

  /** Ignores the last digit. */
  public static final class Rounded implements Serializable {
    private static final long serialVersionUID = 1L;
    private final int value;

    public Rounded(int value) {
      this.value = value;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Rounded that && value / 10 == that.value / 10;
    }

    @Override
    public int hashCode() {
      return value / 10;
    }
  }

  /** An unordered pair. */
  public static final class Edge implements Serializable {
    private static final long serialVersionUID = 1L;
    private final int from;
    private final int to;

    public Edge(int from, int to) {
      this.from = from;
      this.to = to;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Edge that
          && ((from == that.from && to == that.to) || (from == that.to && to == that.from));
    }

    @Override
    public int hashCode() {
      return from + to;
    }
  }
}
