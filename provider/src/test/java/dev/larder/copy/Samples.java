package dev.larder.copy;

import java.io.Externalizable;
import java.io.IOException;
import java.io.ObjectInput;
import java.io.ObjectInputStream;
import java.io.ObjectOutput;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamField;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.function.UnaryOperator;

/** Application classes that use each feature of serialization. */
@SuppressWarnings({"JavaUtilDate", "UnusedVariable", "UnusedMethod", "ArrayRecordComponent"})
final class Samples {
  private Samples() {}

  static final class Order implements Serializable {
    final long id;
    final String customer;
    final BigDecimal total;
    final Date placed;
    final List<String> items;

    Order(long id) {
      this(id, UnaryOperator.identity());
    }

    Order(long id, UnaryOperator<List<String>> wrap) {
      this.id = id;
      customer = "customer " + id;
      total = BigDecimal.valueOf(id, 2);
      placed = new Date(id);
      items = wrap.apply(new ArrayList<>(List.of("a", "b", "c", "d")));
    }
  }

  static class Bean implements Serializable {
    Object first;
    Object second;
    boolean flag = true;
    byte tiny = 1;
    char letter = 'x';
    short small = 2;
    int count = 3;
    float ratio = 4;
    double amount = 5;
    transient int scratch = 6;

    Bean(Object first, Object second) {
      this.first = first;
      this.second = second;
    }
  }

  static final class SubBean extends Bean {
    @SuppressWarnings("HidingField")
    private final Object first;

    SubBean(Object first, Object second) {
      super(null, second);
      this.first = first;
    }
  }

  static final class Frozen implements Serializable {
    final Object part;

    Frozen(Object part) {
      this.part = part;
    }
  }

  static final class FrozenWithTransient implements Serializable {
    final String name = String.valueOf(1);
    final transient Object scratch = new ArrayList<>();
  }

  static class Unserializable {
    int generation;

    Unserializable() {
      generation = -1;
    }
  }

  static final class Heir extends Unserializable implements Serializable {
    final String name;

    Heir(String name) {
      this.name = name;
      generation = 9;
    }
  }

  record Pair(Object left, Object right) implements Serializable {}

  record Defensive(Object[] parts) implements Serializable {
    Defensive {
      parts = parts.clone();
    }
  }

  record Counting(int trips, Date when) implements Serializable {
    Counting {
      trips++;
    }
  }

  static final class MutableDecimal extends BigDecimal {
    int note = 1;

    MutableDecimal(int value) {
      super(value);
    }
  }

  static final class DateWithNote extends Date {
    final Object note;

    DateWithNote(Object note) {
      super(7);
      this.note = note;
    }
  }

  static final class NamedList extends ArrayList<Object> {
    String name = "named";
  }

  /** Rebuilds a transient hash code, as Spring's SimpleKey does. */
  static final class CompoundKey implements Serializable {
    final Object[] parts;
    transient int hash;
    int reads;

    CompoundKey(Object... parts) {
      this.parts = parts;
      hash = Arrays.deepHashCode(parts);
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      reads = -100;
      in.defaultReadObject();
      hash = Arrays.deepHashCode(parts);
      reads++;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof CompoundKey key && Arrays.deepEquals(parts, key.parts);
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }

  /** Ordered and hashed by a field that a copy loses. */
  static final class Forgetful implements Serializable, Comparable<Forgetful> {
    final transient int rank;

    Forgetful(int rank) {
      this.rank = rank;
    }

    @Override
    public int compareTo(Forgetful other) {
      return Integer.compare(rank, other.rank);
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Forgetful that && rank == that.rank;
    }

    @Override
    public int hashCode() {
      return rank;
    }
  }

  static final class Singleton implements Serializable {
    static final Singleton INSTANCE = new Singleton();

    private Object readResolve() {
      return INSTANCE;
    }
  }

  static final class Resolving implements Serializable {
    final int trips;

    Resolving(int trips) {
      this.trips = trips;
    }

    private Object readResolve() {
      return new Resolving(trips + 1);
    }
  }

  static final class Replacing implements Serializable {
    private Object writeReplace() {
      return new Date(42);
    }
  }

  static final class Custom implements Serializable {
    transient Object part;

    Custom(Object part) {
      this.part = part;
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.defaultWriteObject();
      out.writeObject(part);
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.defaultReadObject();
      part = in.readObject();
    }
  }

  /** Mixes primitives with objects, and changes what it reads, so that a second trip shows. */
  static final class Chatty implements Serializable {
    final ArrayList<Object> log = new ArrayList<>();
    transient Object part;
    transient String heard = "";

    Chatty(Object part) {
      this.part = part;
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.defaultWriteObject();
      out.writeUTF(heard + "é");
      out.writeShort(1);
      out.writeShort(2);
      out.writeObject(part);
      out.write(new byte[] {1, 2, 3});
      out.writeDouble(0.5);
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.defaultReadObject();
      log.add("read");
      heard = in.readUTF() + in.readInt();
      part = in.readObject();
      byte[] bytes = new byte[3];
      in.readFully(bytes);
      heard += Arrays.toString(bytes) + in.readDouble();
    }
  }

  /** Asks for more than it wrote, as a class does that has gained a field. */
  static final class Hopeful implements Serializable {
    transient String outcome = "";

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.defaultWriteObject();
    }

    private void readObject(ObjectInputStream in) throws ClassNotFoundException {
      try {
        outcome = String.valueOf(in.readObject());
      } catch (IOException e) {
        outcome = e.getClass().getName();
      }
    }
  }

  /** Travels as a serialization proxy. */
  static final class Proxied implements Serializable {
    record Form(Object[] parts) implements Serializable {
      private Object readResolve() {
        return new Proxied(parts[0]);
      }
    }

    static final class PlainForm implements Serializable {
      final Object part;

      PlainForm(Object part) {
        this.part = part;
      }

      private Object readResolve() {
        return new Proxied(part);
      }
    }

    Object part;

    Proxied(Object part) {
      this.part = part;
    }

    private Object writeReplace() {
      return part instanceof Number ? new Form(new Object[] {part}) : new PlainForm(part);
    }
  }

  static final class ReadsFields implements Serializable {
    int number = 1;

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      number = in.readFields().get("number", 0) + 10;
    }
  }

  static final class Validated implements Serializable {
    transient boolean valid;

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.defaultReadObject();
      in.registerValidation(() -> valid = true, 0);
    }
  }

  static final class Selective implements Serializable {
    private static final ObjectStreamField[] serialPersistentFields = {
      new ObjectStreamField("kept", int.class)
    };
    int kept = 1;
    int dropped = 2;
  }

  public static final class External implements Externalizable {
    Object part;
    int dropped;

    public External() {}

    External(Object part) {
      this.part = part;
      dropped = 1;
    }

    @Override
    public void writeExternal(ObjectOutput out) throws IOException {
      out.writeObject(part);
    }

    @Override
    public void readExternal(ObjectInput in) throws IOException, ClassNotFoundException {
      part = in.readObject();
    }
  }

  @SuppressWarnings("ImmutableEnumChecker")
  enum Colour {
    RED,
    GREEN {
      @Override
      public String toString() {
        return "green";
      }
    }
  }
}
