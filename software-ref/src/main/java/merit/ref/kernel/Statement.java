package merit.ref.kernel;

/** One step of a strategy function. */
public sealed interface Statement {
  Expr value();

  Position position();

  default Statement withValue(Expr other) {
    return this instanceof Assign assign
        ? new Assign(assign.variable, other, position())
        : new Store(((Store) this).store, other, position());
  }

  /** Sets {@code Kernel.variables().get(variable)}. {@code v += e} is {@code v = v + e}. */
  record Assign(int variable, Expr value, Position position) implements Statement {}

  /**
   * Saturates the value to the tensor's type and writes it through {@code
   * Kernel.stores().get(store)}.
   */
  record Store(int store, Expr value, Position position) implements Statement {}
}
