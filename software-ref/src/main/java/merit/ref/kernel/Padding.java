package merit.ref.kernel;

/** What a read outside an input gives. */
public sealed interface Padding {
  /** No read leaves the tensor. Outputs always have this. */
  record None() implements Padding {}

  record Constant(int value) implements Padding {}

  /** The nearest element. */
  record Edge() implements Padding {}
}
