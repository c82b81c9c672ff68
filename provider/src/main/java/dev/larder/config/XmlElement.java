package dev.larder.config;

import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** An element, without its namespace prefix. Names are matched in any letter case. */
record XmlElement(
    String name, String where, List<XmlValue> attributes, List<XmlElement> children, String text) {

  boolean is(String other) {
    return name.equalsIgnoreCase(other);
  }

  List<XmlElement> children(String childName) {
    return children.stream().filter(child -> child.is(childName)).toList();
  }

  /** Returns the child of a kind that may stand only once. */
  Optional<XmlElement> child(String childName) {
    List<XmlElement> found = children(childName);
    if (found.size() > 1) {
      throw new SettingsException(found.get(1).where, found.get(1) + " stands twice in " + this);
    }
    return found.stream().findFirst();
  }

  /** Returns the first of these attributes that is there and not empty. */
  Optional<XmlValue> attribute(String... spellings) {
    for (String spelling : spellings) {
      for (XmlValue attribute : attributes) {
        if (attribute.name().equalsIgnoreCase(spelling) && !attribute.text().isEmpty()) {
          return Optional.of(attribute);
        }
      }
    }
    return Optional.empty();
  }

  XmlValue required(String attributeName) {
    return attribute(attributeName)
        .orElseThrow(
            () -> new SettingsException(where, this + " needs the attribute " + attributeName));
  }

  boolean isOn(String attributeName) {
    return attribute(attributeName).filter(XmlValue::isTrue).isPresent();
  }

  XmlValue value() {
    return new XmlValue(toString(), text, where);
  }

  /** Refuses any other attribute or child, since a misspelt one would be lost without a word. */
  XmlElement allow(Collection<String> attributeNames, Collection<String> childNames) {
    for (XmlValue attribute : attributes) {
      check(attribute.name(), attributeNames, "attribute", attribute.where());
    }
    for (XmlElement child : children) {
      check(child.name, childNames, "element", child.where);
    }
    return this;
  }

  /** Refuses any other attribute, and all children. */
  XmlElement allow(String... attributeNames) {
    return allow(List.of(attributeNames), List.of());
  }

  private void check(String found, Collection<String> known, String kind, String place) {
    if (known.stream().noneMatch(found::equalsIgnoreCase)) {
      throw new SettingsException(
          place,
          "unknown %s '%s' in %s%s".formatted(kind, found, this, Spelling.hint(found, known)));
    }
  }

  @Override
  public String toString() {
    return "<" + name + ">";
  }
}
