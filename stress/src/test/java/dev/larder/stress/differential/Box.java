package dev.larder.stress.differential;

import java.io.Serializable;

/** A mutable value that knows whether it is a copy. */
final class Box implements Serializable {
  private static final long serialVersionUID = 1;

  int number;
  private final transient boolean original;

  Box(int number) {
    this.number = number;
    this.original = true;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Box box && box.number == number;
  }

  @Override
  public int hashCode() {
    return number;
  }

  @Override
  public String toString() {
    return original ? "box " + number : "copy of box " + number;
  }
}
