package merit.onnx.layer;

/** A smooth function of one value. */
public enum Curve {
  SIGMOID(12),
  TANH(6),
  ERF(3.75),
  SOFTPLUS(12),
  ELU(12),
  GELU(6),
  GELU_BY_TANH(6),
  MISH(12),
  HARD_SWISH(4.5),
  EXP(Double.POSITIVE_INFINITY),
  LOG(Double.POSITIVE_INFINITY),
  POWER(Double.POSITIVE_INFINITY);

  private final double reach;

  Curve(double reach) {
    this.reach = reach;
  }

  /** The parameter is ELU's alpha or POWER's exponent. */
  double at(double x, double parameter) {
    return switch (this) {
      case SIGMOID -> 1 / (1 + Math.exp(-x));
      case TANH -> Math.tanh(x);
      case ERF -> erf(x);
      case SOFTPLUS -> Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
      case ELU -> x < 0 ? parameter * Math.expm1(x) : x;
      case GELU -> x / 2 * (1 + erf(x / Math.sqrt(2)));
      case GELU_BY_TANH ->
          x / 2 * (1 + Math.tanh(Math.sqrt(2 / Math.PI) * (x + 0.044715 * x * x * x)));
      case MISH -> x * Math.tanh(SOFTPLUS.at(x, 0));
      case HARD_SWISH -> x * Math.max(0, Math.min(1, x / 6 + 0.5));
      case EXP -> Math.exp(x);
      case LOG -> Math.log(x);
      case POWER -> Math.pow(x, parameter);
    };
  }

  /** Beyond this distance from 0 the curve is straight, as far as 16 bits show. */
  public double reach() {
    return reach;
  }

  /** Whether it never straightens, so that no table of a fixed length follows it well. */
  public boolean isEndless() {
    return Double.isInfinite(reach);
  }

  /** Whether it levels off at both ends, symmetrically about its value at 0. */
  public boolean isSigmoidal() {
    return this == SIGMOID || this == TANH || this == ERF;
  }

  /** Whether it is a ReLU with a rounded corner. */
  public boolean isRamp() {
    return !isEndless() && !isSigmoidal();
  }

  /** By a series whose terms all have one sign, so that none cancel. */
  private static double erf(double x) {
    if (!(Math.abs(x) < 5)) {
      return Math.signum(x);
    }
    double sum = x;
    double term = x;
    for (int n = 3; Math.abs(term) > 1e-12 * Math.abs(sum); n += 2) {
      term *= 2 * x * x / n;
      sum += term;
    }
    return 2 / Math.sqrt(Math.PI) * Math.exp(-x * x) * sum;
  }
}
