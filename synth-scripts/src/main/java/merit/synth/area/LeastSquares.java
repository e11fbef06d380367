package merit.synth.area;

import java.util.List;

/**
 * Fits weights that are never negative, by coordinate descent. No part gets smaller as it gains a
 * term, so such a fit stays sensible far from its samples.
 */
final class LeastSquares {
  private static final int ROUNDS = 5000;

  private LeastSquares() {}

  /** Errors count relative to {@code scales}. */
  static double[] fit(List<double[]> terms, double[] values, double[] scales, int unknowns) {
    double[][] gram = new double[unknowns][unknowns];
    double[] slope = new double[unknowns];
    for (int sample = 0; sample < values.length; sample++) {
      double[] row = terms.get(sample);
      double weight = 1 / (scales[sample] * scales[sample]);
      for (int i = 0; i < unknowns; i++) {
        slope[i] += weight * row[i] * values[sample];
        for (int j = 0; j < unknowns; j++) {
          gram[i][j] += weight * row[i] * row[j];
        }
      }
    }
    double[] weights = new double[unknowns];
    for (int round = 0; round < ROUNDS; round++) {
      for (int i = 0; i < unknowns; i++) {
        double change = gram[i][i] == 0 ? 0 : Math.max(-weights[i], slope[i] / gram[i][i]);
        weights[i] += change;
        for (int j = 0; j < unknowns; j++) {
          slope[j] -= change * gram[i][j];
        }
      }
    }
    return weights;
  }

  static double apply(double[] weights, double[] terms) {
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      sum += weights[i] * terms[i];
    }
    return sum;
  }
}
