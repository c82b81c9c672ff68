package dev.larder.tier.codec;

/** The first byte of each stored item that is not a {@link Scalar}; those have 1 to 63. */
final class Tag {
  static final int NULL = 0;
  static final int BYTES = 64;
  static final int SERIALIZED = 65;
  static final int LIST = 66;
  static final int SET = 67;
  static final int MAP = 68;
  static final int ARRAY = 69;
  static final int PRIMITIVE_ARRAY = 70;
  static final int ENUM = 71;
  static final int CLASS = 72;
  static final int OPTIONAL = 73;
  static final int OBJECT = 74;
  static final int TIMESTAMP = 75;
  static final int URI = 76;
  static final int LOCALE = 77;
  static final int USER = 78;
  static final int KNOWN = 79;
  static final int CONSTANT = 80;
  static final int CONSTRUCTED = 81;

  private Tag() {}
}
