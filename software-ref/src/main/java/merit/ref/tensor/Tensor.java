package merit.ref.tensor;

import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import merit.ref.BadInputException;
import org.jspecify.annotations.Nullable;

/** A row-major tensor of whole numbers, packed as its type says. Without a type it is int16. */
public final class Tensor {
  private static final int SHOWN_ELEMENTS = 32;

  private final List<Integer> shape;
  private final ElementType type;
  private final Object array;

  /** An int16 tensor that shares the array. */
  public Tensor(List<Integer> shape, short[] data) {
    this(shape, ElementType.INT16, data);
    requireFilled(shape, data.length);
  }

  private Tensor(List<Integer> shape, ElementType type, Object array) {
    this.shape = List.copyOf(shape);
    this.type = type;
    this.array = array;
  }

  /** A copy of the values, which must fit the type. */
  public static Tensor of(List<Integer> shape, ElementType type, int... values) {
    requireFilled(shape, values.length);
    return generate(shape, type, element -> values[element]);
  }

  /** Asks for each element's value in row-major order. All must fit the type. */
  public static Tensor generate(List<Integer> shape, ElementType type, IntUnaryOperator value) {
    Tensor tensor = zeros(shape, type);
    for (int element = 0, size = tensor.size(); element < size; element++) {
      tensor.set(element, value.applyAsInt(element));
    }
    return tensor;
  }

  public static Tensor zeros(List<Integer> shape) {
    return zeros(shape, ElementType.INT16);
  }

  public static Tensor zeros(List<Integer> shape, ElementType type) {
    int size = Math.toIntExact(Shapes.elements(shape));
    Object array =
        switch (type) {
          case INT8, UINT8 -> new byte[size];
          case INT16 -> new short[size];
          case INT32 -> new int[size];
        };
    return new Tensor(shape, type, array);
  }

  /** Seeded values from -128 to 127: small enough that most sums of products do not saturate. */
  public static Tensor random(List<Integer> shape, long seed) {
    return random(shape, seed, Byte.MIN_VALUE, Byte.MAX_VALUE);
  }

  /** Seeded values from {@code min} to {@code max}, both included. */
  public static Tensor random(List<Integer> shape, long seed, int min, int max) {
    SplittableRandom random = new SplittableRandom(seed);
    return generate(shape, ElementType.INT16, n -> (short) random.nextInt(min, max + 1));
  }

  /**
   * Seeded values: any of an 8-bit type, and for int16 those of {@link #random(List, long)}. An
   * int32 may be a bias, a multiplier or a shift, so each length in bits is as likely as any other.
   */
  public static Tensor random(List<Integer> shape, ElementType type, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return switch (type) {
      case INT8, UINT8 -> generate(shape, type, n -> random.nextInt(type.min(), type.max() + 1));
      case INT16 -> random(shape, seed);
      case INT32 -> generate(shape, type, n -> random.nextInt() >> random.nextInt(Integer.SIZE));
    };
  }

  /** The tensor whose image in memory is these bytes. */
  public static Tensor fromBytes(List<Integer> shape, ElementType type, byte[] bytes) {
    Tensor tensor = zeros(shape, type);
    if (bytes.length != (long) tensor.size() * type.bytes()) {
      throw new IllegalArgumentException(bytes.length + " bytes are no " + type + " " + shape);
    }
    tensor.setBytes(0, tensor.size(), ByteBuffer.wrap(bytes));
    return tensor;
  }

  /** Sets some elements from their image in memory. */
  public void setBytes(int first, int count, ByteBuffer bytes) {
    ByteBuffer from = bytes.slice().order(ByteOrder.LITTLE_ENDIAN);
    switch (type) {
      case INT8, UINT8 -> from.get((byte[]) array, first, count);
      case INT16 -> from.asShortBuffer().get((short[]) array, first, count);
      case INT32 -> from.asIntBuffer().get((int[]) array, first, count);
    }
  }

  /** A copy of the image in memory: packed and little-endian. */
  public byte[] toBytes() {
    return toBytes(0, size());
  }

  public byte[] toBytes(int first, int count) {
    ByteBuffer to = ByteBuffer.allocate(count * type.bytes()).order(ByteOrder.LITTLE_ENDIAN);
    switch (type) {
      case INT8, UINT8 -> to.put((byte[]) array, first, count);
      case INT16 -> to.asShortBuffer().put((short[]) array, first, count);
      case INT32 -> to.asIntBuffer().put((int[]) array, first, count);
    }
    return to.array();
  }

  public List<Integer> shape() {
    return shape;
  }

  public ElementType type() {
    return type;
  }

  /** The number of elements. */
  public int size() {
    return Array.getLength(array);
  }

  /** The array of an int16 tensor, not a copy. */
  public short[] data() {
    if (array instanceof short[] data) {
      return data;
    }
    throw new IllegalStateException("this tensor is " + type + "; use values() or getInt()");
  }

  /** The {@code byte[]}, {@code short[]} or {@code int[]} that holds the elements, not a copy. */
  public Object array() {
    return array;
  }

  /** A copy of all elements. */
  public int[] values() {
    return IntStream.range(0, size()).map(this::at).toArray();
  }

  /** An element of any type but int32. */
  public short get(int... coordinates) {
    if (type == ElementType.INT32) {
      throw new IllegalStateException("this tensor is int32; use getInt()");
    }
    return (short) getInt(coordinates);
  }

  public int getInt(int... coordinates) {
    return at(Shapes.element(shape, coordinates));
  }

  /** The element with a row-major number. */
  public int at(int element) {
    return switch (type) {
      case INT8 -> ((byte[]) array)[element];
      case UINT8 -> Byte.toUnsignedInt(((byte[]) array)[element]);
      case INT16 -> ((short[]) array)[element];
      case INT32 -> ((int[]) array)[element];
    };
  }

  /** Throws {@link BadInputException} if the value does not fit. */
  public void set(int element, int value) {
    if (!type.holds(value)) {
      throw new BadInputException(
          "element %s is %d, which does not fit %s"
              .formatted(Shapes.coordinates(shape, element), value, type.withRange()));
    }
    switch (type) {
      case INT8, UINT8 -> ((byte[]) array)[element] = (byte) value;
      case INT16 -> ((short[]) array)[element] = (short) value;
      case INT32 -> ((int[]) array)[element] = value;
    }
  }

  /** The same elements, not a copy, with another shape. */
  public Tensor reshaped(List<Integer> newShape) {
    requireFilled(newShape, size());
    return new Tensor(newShape, type, array);
  }

  /** This tensor if it has the type, and otherwise a copy, whose values must fit. */
  public Tensor as(ElementType wanted) {
    return wanted == type ? this : generate(shape, wanted, this::at);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Tensor tensor
        && shape.equals(tensor.shape)
        && type == tensor.type
        && Objects.deepEquals(array, tensor.array);
  }

  @Override
  public int hashCode() {
    return Arrays.deepHashCode(new Object[] {shape, array});
  }

  @Override
  public String toString() {
    int[] shown = IntStream.range(0, Math.min(size(), SHOWN_ELEMENTS)).map(this::at).toArray();
    return shape + " " + type + " " + Arrays.toString(shown) + (shown.length < size() ? "..." : "");
  }

  private static void requireFilled(List<Integer> shape, int values) {
    if (Shapes.elements(shape) != values) {
      throw new IllegalArgumentException(values + " values do not fill the shape " + shape);
    }
  }
}
