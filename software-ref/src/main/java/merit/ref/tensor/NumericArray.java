package merit.ref.tensor;

import java.io.IOException;
import java.util.List;

/** The numbers in a file. The shape is known before any memory is spent on them. */
interface NumericArray {
  /** Takes one value and its row-major element number. */
  interface Sink {
    void put(int element, double value);
  }

  List<Integer> shape();

  /** Delivers every element once, in any order. */
  void readInto(Sink sink) throws IOException;
}
