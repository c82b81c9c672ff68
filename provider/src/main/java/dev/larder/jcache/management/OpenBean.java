package dev.larder.jcache.management;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.management.Attribute;
import javax.management.AttributeList;
import javax.management.AttributeNotFoundException;
import javax.management.DynamicMBean;
import javax.management.InvalidAttributeValueException;
import javax.management.JMException;
import javax.management.MBeanInfo;
import javax.management.MBeanOperationInfo;
import javax.management.ReflectionException;
import javax.management.openmbean.OpenMBeanAttributeInfo;
import javax.management.openmbean.OpenMBeanAttributeInfoSupport;
import javax.management.openmbean.OpenMBeanInfoSupport;
import javax.management.openmbean.OpenMBeanOperationInfo;
import javax.management.openmbean.OpenMBeanOperationInfoSupport;
import javax.management.openmbean.OpenMBeanParameterInfo;
import javax.management.openmbean.OpenMBeanParameterInfoSupport;
import javax.management.openmbean.OpenType;
import javax.management.openmbean.SimpleType;
import org.jspecify.annotations.Nullable;

/**
 * An MBean declared as a table of attributes and operations, which must be complete before it is
 * registered. Unlike an MXBean it has descriptions and parameter names, and needs no exported
 * interface. Only JDK classes leave it, exceptions included, so a console needs no jar of ours.
 */
public final class OpenBean implements DynamicMBean {
  /** An operation's parameter. */
  public record Parameter(String name, SimpleType<?> type, String description) {}

  private record Property(
      OpenType<?> type,
      String description,
      Supplier<?> getter,
      @Nullable Consumer<Object> setter) {}

  private record Operation(
      OpenMBeanOperationInfo info,
      List<Parameter> parameters,
      Function<List<Object>, @Nullable Object> body) {}

  private final String description;
  private final Map<String, Property> properties = new LinkedHashMap<>();
  private final Map<String, Operation> operations = new LinkedHashMap<>();

  public OpenBean(String description) {
    this.description = description;
  }

  public <T> OpenBean attribute(
      String name, OpenType<T> type, String description, Supplier<T> getter) {
    properties.put(name, new Property(type, description, getter, null));
    return this;
  }

  /** Adds a writable attribute, whose setter refuses a value by IllegalArgumentException. */
  @SuppressWarnings("unchecked") // A value is checked against the open type before it is set.
  public <T> OpenBean attribute(
      String name, SimpleType<T> type, String description, Supplier<T> getter, Consumer<T> setter) {
    properties.put(
        name, new Property(type, description, getter, value -> setter.accept((T) value)));
    return this;
  }

  /** Adds an operation that changes something and returns nothing. */
  public OpenBean action(
      String name, String description, Consumer<List<Object>> body, Parameter... parameters) {
    Function<List<Object>, @Nullable Object> withoutResult =
        arguments -> {
          body.accept(arguments);
          return null;
        };
    return operation(name, SimpleType.VOID, description, withoutResult, parameters);
  }

  /** Adds an operation that answers a question. */
  public <T> OpenBean query(
      String name,
      OpenType<T> type,
      String description,
      Function<List<Object>, T> body,
      Parameter... parameters) {
    return operation(name, type, description, body::apply, parameters);
  }

  private OpenBean operation(
      String name,
      OpenType<?> type,
      String description,
      Function<List<Object>, @Nullable Object> body,
      Parameter... parameters) {
    OpenMBeanParameterInfo[] signature =
        List.of(parameters).stream()
            .map(each -> new OpenMBeanParameterInfoSupport(each.name, each.description, each.type))
            .toArray(OpenMBeanParameterInfo[]::new);
    int impact = type.equals(SimpleType.VOID) ? MBeanOperationInfo.ACTION : MBeanOperationInfo.INFO;
    var info = new OpenMBeanOperationInfoSupport(name, description, signature, type, impact);
    operations.put(name, new Operation(info, List.of(parameters), body));
    return this;
  }

  @Override
  public MBeanInfo getMBeanInfo() {
    List<OpenMBeanAttributeInfo> attributes = new ArrayList<>();
    properties.forEach(
        (name, property) ->
            attributes.add(
                new OpenMBeanAttributeInfoSupport(
                    name,
                    property.description,
                    property.type,
                    true,
                    property.setter != null,
                    false)));
    return new OpenMBeanInfoSupport(
        OpenBean.class.getName(),
        description,
        attributes.toArray(OpenMBeanAttributeInfo[]::new),
        null,
        operations.values().stream().map(Operation::info).toArray(OpenMBeanOperationInfo[]::new),
        null);
  }

  @Override
  public Object getAttribute(String name) throws AttributeNotFoundException {
    Property property = property(name);
    try {
      return property.getter.get();
    } catch (RuntimeException e) {
      throw portable(e);
    }
  }

  @Override
  public void setAttribute(Attribute attribute)
      throws AttributeNotFoundException, InvalidAttributeValueException {
    String name = attribute.getName();
    Property property = property(name);
    if (property.setter == null) {
      throw new AttributeNotFoundException(name + " is read-only");
    }
    try {
      property.setter.accept(convert(attribute.getValue(), property.type, name));
    } catch (IllegalArgumentException e) {
      throw new InvalidAttributeValueException(e.getMessage());
    } catch (RuntimeException e) {
      throw portable(e);
    }
  }

  @Override
  public AttributeList getAttributes(String[] names) {
    var found = new AttributeList();
    for (String name : names) {
      try {
        found.add(new Attribute(name, getAttribute(name)));
      } catch (JMException | RuntimeException e) {
        // JMX reports a failure in a batch by leaving the attribute out.
      }
    }
    return found;
  }

  @Override
  public AttributeList setAttributes(AttributeList attributes) {
    var changed = new AttributeList();
    for (Attribute attribute : attributes.asList()) {
      try {
        setAttribute(attribute);
        changed.add(attribute);
      } catch (JMException | RuntimeException e) {
        // JMX reports a failure in a batch by leaving the attribute out.
      }
    }
    return changed;
  }

  /** Ignores the signature: no name is overloaded, and clients differ on long and Long. */
  @Override
  public @Nullable Object invoke(
      String name, Object @Nullable [] arguments, String @Nullable [] signature)
      throws ReflectionException {
    Operation operation = operations.get(name);
    Object[] given = arguments == null ? new Object[0] : arguments;
    if (operation == null || operation.parameters.size() != given.length) {
      String problem = "No operation " + name + " takes " + given.length + " arguments";
      throw new ReflectionException(new NoSuchMethodException(problem), problem);
    }
    try {
      List<Object> converted = new ArrayList<>();
      for (Parameter parameter : operation.parameters) {
        converted.add(convert(given[converted.size()], parameter.type, parameter.name));
      }
      return operation.body.apply(converted);
    } catch (RuntimeException e) {
      throw portable(e);
    }
  }

  private Property property(String name) throws AttributeNotFoundException {
    Property property = properties.get(name);
    if (property == null) {
      throw new AttributeNotFoundException(name + " is not one of " + properties.keySet());
    }
    return property;
  }

  /** Scripts are loose with the width of numbers. */
  private static Object convert(@Nullable Object value, OpenType<?> type, String name) {
    if (value instanceof Integer number && type.equals(SimpleType.LONG)) {
      return number.longValue();
    }
    if (value instanceof Number number && type.equals(SimpleType.FLOAT)) {
      return number.floatValue();
    }
    if (value == null || !type.isValue(value)) {
      throw new IllegalArgumentException(name + " must be a " + type.getClassName() + ": " + value);
    }
    return value;
  }

  /** Drops the class and the causes, which the console may be unable to load. */
  private static RuntimeException portable(RuntimeException failure) {
    return failure instanceof IllegalArgumentException
        ? new IllegalArgumentException(failure.getMessage())
        : new IllegalStateException(failure.toString());
  }
}
