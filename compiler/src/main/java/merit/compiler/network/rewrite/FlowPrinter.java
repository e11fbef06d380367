package merit.compiler.network.rewrite;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import merit.compiler.network.Dataflow;
import merit.compiler.network.FlowTensor;
import merit.compiler.network.Launch;
import merit.compiler.network.Origin;
import merit.ref.kernel.Access;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Table;
import merit.ref.kernel.TensorDecl;
import merit.ref.lang.KernelPrinter;

/**
 * Writes a dataflow as one file of several nests. Its constants become inputs. Each tensor must be
 * whole before it is read, and no tensor's name may be that of an index or a variable.
 */
public final class FlowPrinter {
  private final Dataflow flow;
  private final Map<FlowTensor, TensorDecl> holders = new LinkedHashMap<>();
  private final Map<List<Object>, TensorDecl> views = new HashMap<>();
  private final Map<List<Integer>, Table> tables = new HashMap<>();
  private final StringBuilder declarations = new StringBuilder();
  private final StringBuilder nests = new StringBuilder();

  /** An output cannot be read, so one that is becomes a temp, which a last nest copies. */
  private final Set<FlowTensor> readOutputs = new LinkedHashSet<>();

  public FlowPrinter(Dataflow flow) {
    this.flow = flow;
    flow.launches().forEach(launch -> readOutputs.addAll(launch.read()));
    readOutputs.retainAll(flow.outputs());
    flow.launches().forEach(this::print);
    readOutputs.forEach(this::copy);
  }

  public String text() {
    return declarations.toString() + nests;
  }

  /** The shape with which the file declares a tensor, if a nest uses it. */
  public Map<FlowTensor, List<Integer>> shapes() {
    Map<FlowTensor, List<Integer>> shapes = new LinkedHashMap<>();
    holders.forEach((tensor, declared) -> shapes.put(tensor, declared.shape()));
    return shapes;
  }

  private void print(Launch launch) {
    Kernel kernel =
        KernelEdits.mapAccesses(
            launch.kernel(), a -> new Access(declare(launch, a.tensor()), a.transform()));
    Kernel shared =
        new Kernel(
            kernel.inputs(),
            kernel.outputs(),
            kernel.tables().stream().map(this::declare).toList(),
            kernel.indices(),
            kernel.reads(),
            kernel.stores(),
            kernel.variables(),
            kernel.product(),
            kernel.position());
    nests.append("\n" + Origin.comments(launch.nodes()) + new KernelPrinter(shared).nest());
  }

  private TensorDecl declare(Launch launch, TensorDecl seen) {
    FlowTensor tensor = launch.tensor(seen);
    TensorDecl holder = holders.get(tensor);
    if (holder == null) {
      boolean isTemp = flow.isInner(tensor) || readOutputs.contains(tensor);
      String keyword = isTemp ? "temp  " : flow.outputs().contains(tensor) ? "output" : "input ";
      holder =
          KernelEdits.renamed(seen, (readOutputs.contains(tensor) ? "kept_" : "") + tensor.name());
      holders.put(tensor, holder);
      declarations.append(keyword + " " + KernelPrinter.declaration(holder) + "\n");
    }
    String whole = holder.name();
    if (holder.shape().equals(seen.shape()) && holder.padding().equals(seen.padding())) {
      return holder;
    }
    return views.computeIfAbsent(
        List.of(tensor, seen.shape(), seen.padding()),
        unused -> {
          TensorDecl view = KernelEdits.renamed(seen, "V_" + views.size());
          declarations.append(
              "view   %s%s of %s%s\n"
                  .formatted(view.name(), view.shape(), whole, KernelPrinter.padding(view)));
          return view;
        });
  }

  private Table declare(Table table) {
    return tables.computeIfAbsent(
        table.entries(),
        entries -> {
          Table named = new Table("Table_" + tables.size(), entries);
          declarations.append("table  " + named.name() + " = " + entries + "\n");
          return named;
        });
  }

  private void copy(FlowTensor output) {
    TensorDecl kept = Objects.requireNonNull(holders.get(output));
    declarations.append(
        "output " + KernelPrinter.declaration(KernelEdits.renamed(kept, output.name())) + "\n");
    List<String> indices = IntStream.range(0, kept.rank()).mapToObj(axis -> "i" + axis).toList();
    String ranges =
        IntStream.range(0, kept.rank())
            .mapToObj(axis -> indices.get(axis) + " < " + kept.shape().get(axis))
            .collect(Collectors.joining(", "));
    nests.append(
        "\nparallel %s {\n  %s%s = %s%3$s\n}\n"
            .formatted(ranges, output.name(), indices, kept.name()));
  }
}
