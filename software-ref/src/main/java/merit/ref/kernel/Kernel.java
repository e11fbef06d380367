package merit.ref.kernel;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import merit.ref.tensor.Tensor;

/**
 * A checked kernel with every name resolved; {@code KernelParser} makes them.
 *
 * @param indices the parallel indices, then the {@code for} indices from the outermost
 * @param reads the different reads, in order of first use; each tap is one
 * @param stores one per store statement, in source order; no two points store the same element
 * @param tables the tables that some expression uses
 * @param position the {@code parallel} keyword, for errors about the kernel as a whole
 */
public record Kernel(
    List<TensorDecl> inputs,
    List<TensorDecl> outputs,
    List<Table> tables,
    List<Index> indices,
    List<Access> reads,
    List<Access> stores,
    List<String> variables,
    RangedInnerProduct product,
    Position position) {

  public Kernel {
    inputs = List.copyOf(inputs);
    outputs = List.copyOf(outputs);
    tables = List.copyOf(tables);
    indices = List.copyOf(indices);
    reads = List.copyOf(reads);
    stores = List.copyOf(stores);
    variables = List.copyOf(variables);
  }

  /** The same nest with other declarations, among which are all that it uses. */
  public Kernel withTensors(List<TensorDecl> newInputs, List<TensorDecl> newOutputs) {
    return new Kernel(
        newInputs, newOutputs, tables, indices, reads, stores, variables, product, position);
  }

  /** How many indices are parallel. Loop n of the product is index {@code parallelCount() + n}. */
  public int parallelCount() {
    return indices.size() - product.loops();
  }

  public int extent(int index) {
    return indices.get(index).extent();
  }

  public int[] extents() {
    return indices.stream().mapToInt(Index::extent).toArray();
  }

  /** The inputs and then the outputs, as declared. The driver takes addresses in this order. */
  public List<TensorDecl> tensors() {
    return Stream.concat(inputs.stream(), outputs.stream()).toList();
  }

  /**
   * The numbers of the reads, in groups of taps: reads of one tensor whose subscripts differ only
   * in their constants. Groups and their taps are in order of first use.
   */
  public List<List<Integer>> readGroups() {
    return Access.tapGroups(reads);
  }

  /** The same for the stores. */
  public List<List<Integer>> storeGroups() {
    return Access.tapGroups(stores);
  }

  /** The kernel with another nest, which must compute the same. */
  public Kernel with(Nest<Access> nest) {
    return new Kernel(
        inputs,
        outputs,
        tables,
        nest.indices(),
        nest.reads(),
        nest.stores(),
        nest.variables(),
        nest.product(),
        position);
  }

  /** New outputs by name, in the order declared, with every element 0. */
  public Map<String, Tensor> zeroOutputs() {
    Map<String, Tensor> tensors = new LinkedHashMap<>();
    outputs.forEach(
        output -> tensors.put(output.name(), Tensor.zeros(output.shape(), output.type())));
    return tensors;
  }

  /** The points of the parallel indices. */
  public double parallelPoints() {
    return IntStream.range(0, parallelCount()).mapToDouble(this::extent).reduce(1, (x, y) -> x * y);
  }

  /** The points of the whole index space. */
  public long operations() {
    return indices.stream().mapToLong(Index::extent).reduce(1, Math::multiplyExact);
  }
}
