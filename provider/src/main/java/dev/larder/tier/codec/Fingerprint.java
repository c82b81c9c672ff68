package dev.larder.tier.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Externalizable;
import java.io.ObjectStreamClass;
import java.io.ObjectStreamField;
import java.lang.reflect.Modifier;
import java.util.Arrays;

/**
 * Tells a class from another version of it. Java serialization alone would read a renamed or added
 * field of a record, or of a class with a fixed {@code serialVersionUID}, as null or zero.
 */
final class Fingerprint {
  private static final ClassValue<Long> SERIAL_FORMS =
      new ClassValue<>() {
        @Override
        protected Long computeValue(Class<?> type) {
          return of(describeSerialForm(type));
        }
      };

  private Fingerprint() {}

  static long ofSerialForm(Class<?> type) {
    return SERIAL_FORMS.get(type);
  }

  /** Returns the 64-bit FNV-1a hash of the text's UTF-8. */
  static long of(String description) {
    long hash = 0xcbf29ce484222325L;
    for (byte next : description.getBytes(UTF_8)) {
      hash = (hash ^ (next & 0xFF)) * 0x100000001b3L;
    }
    return hash;
  }

  private static String describeSerialForm(Class<?> type) {
    StringBuilder text = new StringBuilder();
    for (Class<?> level = type; level != null; level = level.getSuperclass()) {
      ObjectStreamClass form = ObjectStreamClass.lookup(level);
      if (form == null) {
        break;
      }
      text.append(level.getName()).append(';');
      if (Classes.belongsToJdk(level) || level.isArray()) {
        break;
      }
      text.append(form.getSerialVersionUID()).append(';');
      for (ObjectStreamField field : form.getFields()) {
        text.append(field.getName()).append(':').append(field.getType().getName()).append(';');
      }
      if (Externalizable.class.isAssignableFrom(level)) {
        Arrays.stream(level.getDeclaredFields())
            .filter(field -> !Modifier.isStatic(field.getModifiers()))
            .map(field -> field.getName() + '=' + field.getType().getName() + ';')
            .sorted()
            .forEach(text::append);
      }
    }
    return text.toString();
  }
}
