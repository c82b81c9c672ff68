package dev.larder.examples.dropin;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** A customer's draft. It is mutable, so its cache has a copier. */
public record Itinerary(List<String> stops) implements Serializable {
  static Itinerary empty() {
    return new Itinerary(new ArrayList<>());
  }
}
