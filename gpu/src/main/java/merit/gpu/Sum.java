package merit.gpu;

/** Writes a sum of names times constants, leaving out what is 0 or 1. */
final class Sum {
  private final StringBuilder text = new StringBuilder();

  /** An empty name stands for 0. */
  Sum plus(long factor, String name) {
    if (factor != 0 && !name.isEmpty()) {
      sign(factor).append(Math.abs(factor) == 1 ? name : Math.abs(factor) + " * " + name);
    }
    return this;
  }

  Sum plus(long constant) {
    if (constant != 0) {
      sign(constant).append(Math.abs(constant));
    }
    return this;
  }

  private StringBuilder sign(long value) {
    if (text.isEmpty()) {
      return text.append(value < 0 ? "-" : "");
    }
    return text.append(value < 0 ? " - " : " + ");
  }

  @Override
  public String toString() {
    return text.isEmpty() ? "0" : text.toString();
  }
}
