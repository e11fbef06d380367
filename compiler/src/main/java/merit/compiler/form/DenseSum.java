package merit.compiler.form;

/**
 * A loop body {@code variable += first * second}, whose innermost loop the dense lanes take several
 * terms at a time. The terms of the second read are neighbours in memory.
 *
 * @param columnIndex the parallel index along which the first read is contiguous, or {@link
 *     #BY_ROW} if its terms are neighbours too
 */
public record DenseSum(int variable, int first, int second, int columnIndex) {
  public static final int BY_ROW = -1;

  public boolean isByColumn() {
    return columnIndex != BY_ROW;
  }
}
