package merit.onnx.model;

import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import merit.onnx.layer.Reals;

/** ONNX's element types, by their numbers. */
final class DataTypes {
  private DataTypes() {}

  static boolean isReal(int type) {
    return type == DataType.FLOAT_VALUE
        || type == DataType.DOUBLE_VALUE
        || type == DataType.FLOAT16_VALUE
        || type == DataType.BFLOAT16_VALUE;
  }

  static boolean isByte(int type) {
    return type == DataType.INT8_VALUE || type == DataType.UINT8_VALUE;
  }

  static boolean isKnown(int type) {
    return isReal(type)
        || (type >= DataType.UINT8_VALUE
            && type <= DataType.UINT64_VALUE
            && type != DataType.STRING_VALUE);
  }

  static String name(int number) {
    DataType type = DataType.forNumber(number);
    return type == null ? "number " + number : type.name();
  }

  /** What a value becomes when it is cast to a type. */
  static double cast(double value, int type) {
    return switch (type) {
      case DataType.FLOAT_VALUE -> (float) value;
      case DataType.FLOAT16_VALUE ->
          Math.abs(value) >= 65520 ? value * Double.POSITIVE_INFINITY : rounded(value, 10, -14);
      case DataType.BFLOAT16_VALUE -> rounded(value, 7, Float.MIN_EXPONENT);
      case DataType.DOUBLE_VALUE -> value;
      case DataType.BOOL_VALUE -> value != 0 ? 1 : 0;
      case DataType.INT8_VALUE -> (byte) (long) value;
      case DataType.UINT8_VALUE -> (double) ((long) value & 0xFF);
      case DataType.INT16_VALUE -> (short) (long) value;
      case DataType.UINT16_VALUE -> (double) ((long) value & 0xFFFF);
      case DataType.INT32_VALUE -> (int) (long) value;
      case DataType.UINT32_VALUE -> (double) ((long) value & 0xFFFFFFFFL);
      default -> (double) (long) value;
    };
  }

  /** Constants in their own type. Those that float32 holds take half the memory. */
  static Reals cast(Reals values, int type) {
    Reals result = Reals.zeros(values.size(), fitsSingle(type));
    for (int element = 0; element < values.size(); element++) {
      result.set(element, cast(values.at(element), type));
    }
    return result;
  }

  static boolean fitsSingle(int type) {
    return isByte(type) || (isReal(type) && type != DataType.DOUBLE_VALUE);
  }

  static double fromFloat16(int bits) {
    int exponent = (bits >> 10) & 0x1F;
    int mantissa = bits & 0x3FF;
    double magnitude =
        Math.scalb((double) (exponent == 0 ? 2 * mantissa : 0x400 + mantissa), exponent - 25);
    if (exponent == 0x1F) {
      magnitude = mantissa == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
    }
    return (bits & 0x8000) == 0 ? magnitude : -magnitude;
  }

  private static double rounded(double value, int mantissaBits, int leastExponent) {
    int lastBit = Math.max(Math.getExponent(value), leastExponent) - mantissaBits;
    return Math.scalb(Math.rint(Math.scalb(value, -lastBit)), lastBit);
  }
}
