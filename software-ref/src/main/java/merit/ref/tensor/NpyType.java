package merit.ref.tensor;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/** The NumPy element types that hold real numbers. */
enum NpyType {
  BOOL("b1"),
  INT8("i1"),
  INT16("i2"),
  INT32("i4"),
  INT64("i8"),
  UINT8("u1"),
  UINT16("u2"),
  UINT32("u4"),
  UINT64("u8"),
  FLOAT16("f2"),
  FLOAT32("f4"),
  FLOAT64("f8");

  final String code;
  final int bytes;

  NpyType(String code) {
    this.code = code;
    bytes = code.charAt(1) - '0';
  }

  static Optional<NpyType> withCode(String code) {
    return Arrays.stream(values()).filter(type -> type.code.equals(code)).findFirst();
  }

  static NpyType of(ElementType type) {
    return switch (type) {
      case INT8 -> INT8;
      case UINT8 -> UINT8;
      case INT16 -> INT16;
      case INT32 -> INT32;
    };
  }

  double read(ByteBuffer in) {
    return switch (this) {
      case BOOL -> in.get() == 0 ? 0 : 1;
      case INT8 -> in.get();
      case INT16 -> in.getShort();
      case INT32 -> in.getInt();
      case INT64 -> (double) in.getLong();
      case UINT8 -> Byte.toUnsignedInt(in.get());
      case UINT16 -> Short.toUnsignedInt(in.getShort());
      case UINT32 -> (double) Integer.toUnsignedLong(in.getInt());
      case UINT64 -> unsigned(in.getLong());
      case FLOAT16 -> half(in.getShort());
      case FLOAT32 -> in.getFloat();
      case FLOAT64 -> in.getDouble();
    };
  }

  private static double unsigned(long bits) {
    return bits < 0 ? (double) bits + 0x1p64 : (double) bits;
  }

  private static double half(short bits) {
    int exponent = (bits >> 10) & 31;
    int fraction = bits & 1023;
    double magnitude;
    if (exponent == 31) {
      magnitude = fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
    } else {
      int significand = exponent == 0 ? fraction : fraction + 1024;
      magnitude = Math.scalb((double) significand, Math.max(exponent, 1) - 25);
    }
    return bits < 0 ? -magnitude : magnitude;
  }
}
