package merit.compiler.network.rewrite;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import merit.compiler.network.FlowTensor;
import merit.compiler.network.Launch;
import merit.compiler.network.Origin;
import merit.ref.kernel.Access;
import merit.ref.kernel.Expr;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Operator;
import merit.ref.kernel.Padding;
import merit.ref.kernel.RangedInnerProduct;
import merit.ref.kernel.Statement;
import merit.ref.kernel.Table;
import merit.ref.kernel.TensorDecl;
import merit.ref.kernel.Transform;
import merit.ref.lang.KernelParser;
import merit.ref.lang.KernelPrinter;
import merit.ref.tensor.ElementType;

/**
 * Joins a kernel with no loops to the one that writes a tensor which it reads element by element.
 * The tensor becomes a variable, which saturates as its store did.
 */
final class Joining {
  private final Kernel first;
  private final Kernel second;
  private final Set<String> names = new HashSet<>();
  private final Map<String, FlowTensor> tensors = new LinkedHashMap<>();
  private final Map<List<Object>, TensorDecl> declared = new HashMap<>();
  private final List<Access> reads = new ArrayList<>();
  private final List<String> variables = new ArrayList<>();
  private final List<Table> tables = new ArrayList<>();

  /** For each index of the second kernel that moves, the first one's that equals it. */
  private final Map<Integer, Integer> indices = new HashMap<>();

  private Joining(Kernel first, Kernel second, int read) {
    this.first = first;
    this.second = second;
    List<Integer> own = KernelEdits.digits(first, first.stores().get(0)).orElseThrow();
    List<Integer> theirs = KernelEdits.digits(second, second.reads().get(read)).orElseThrow();
    IntStream.range(0, own.size()).forEach(n -> indices.put(theirs.get(n), own.get(n)));
  }

  /** Throws {@link BadInputException} if the result is past a limit of the language. */
  static Optional<Launch> of(Launch writer, Launch reader) {
    Kernel first = writer.kernel();
    Kernel second = reader.kernel();
    int[] between =
        IntStream.range(0, second.reads().size())
            .filter(
                n ->
                    writer
                        .written()
                        .contains(reader.tensor(reader.kernel().reads().get(n).tensor())))
            .toArray();
    if (first.stores().size() != 1
        || first.product().depthOfStore(0) > 0
        || second.product().loops() > 0
        || between.length != 1
        || !Collections.disjoint(writer.read(), reader.written())
        || KernelEdits.digits(first, first.stores().get(0)).isEmpty()
        || KernelEdits.digits(second, second.reads().get(between[0])).isEmpty()) {
      return Optional.empty();
    }
    int read = between[0];
    first = refined(first, k -> k.stores().get(0), steps(second, second.reads().get(read)));
    List<Long> steps = steps(first, first.stores().get(0));
    second = refined(second, k -> k.reads().get(read), steps);
    if (!steps.equals(steps(second, second.reads().get(read)))) {
      return Optional.empty();
    }
    Joining joining = new Joining(first, second, read);
    return joining.scatters() ? Optional.empty() : Optional.of(joining.join(writer, reader, read));
  }

  private static List<Long> steps(Kernel kernel, Access access) {
    return KernelEdits.digits(kernel, access).orElseThrow().stream()
        .map(access::flatStride)
        .toList();
  }

  /** Splits indices until one moves the access by each of the steps, as far as that can be. */
  private static Kernel refined(Kernel given, Function<Kernel, Access> access, List<Long> steps) {
    Kernel kernel = given;
    for (long step : steps) {
      for (int index = 0; index < kernel.parallelCount(); index++) {
        long own = access.apply(kernel).flatStride(index);
        long reach = own * kernel.extent(index);
        if (0 < own && own < step && step < reach && step % own == 0 && reach % step == 0) {
          kernel = KernelEdits.split(kernel, index, (int) (step / own));
        }
      }
    }
    return kernel;
  }

  /** Whether a sum would end in a store that runs across memory, which a kernel apart can tile. */
  private boolean scatters() {
    return first.product().loops() > 0
        && indices.keySet().stream()
            .filter(index -> first.stores().get(0).flatStride(indexOfFirst(index)) == 1)
            .anyMatch(index -> second.stores().stream().anyMatch(s -> s.flatStride(index) != 1));
  }

  private Launch join(Launch writer, Launch reader, int between) {
    first.indices().forEach(index -> names.add(index.name()));
    first.variables().forEach(name -> variables.add(fresh(name)));
    first.tables().forEach(table -> tables.add(new Table(fresh(table.name()), table.entries())));
    first
        .reads()
        .forEach(read -> reads.add(new Access(declare(writer, read.tensor()), read.transform())));
    int value = variables.size();
    variables.add(fresh("v"));
    second.variables().forEach(name -> variables.add(fresh(name)));
    List<Statement> tail = new ArrayList<>();
    for (Statement statement : second.product().program()) {
      Expr expr =
          withTables(statement.value())
              .mapLeaves(
                  leaf ->
                      leaf.equals(new Expr.Read(between))
                          ? new Expr.Variable(value)
                          : moved(leaf, reader, value + 1));
      tail.add(
          statement instanceof Statement.Assign assign
              ? new Statement.Assign(assign.variable() + value + 1, expr, assign.position())
              : statement.withValue(expr));
    }
    List<List<Statement>> functions = new ArrayList<>();
    for (List<Statement> function : first.product().functions()) {
      functions.add(new ArrayList<>(function.stream().map(s -> kept(s, value)).toList()));
    }
    functions.get(functions.size() - 1).addAll(tail);
    List<Access> stores = second.stores().stream().map(store -> moved(store, reader)).toList();
    Kernel joined =
        new Kernel(
            KernelEdits.tensors(reads),
            KernelEdits.tensors(stores),
            tables,
            first.indices(),
            reads,
            stores,
            variables,
            RangedInnerProduct.ofFunctions(functions),
            first.position());
    List<Origin> nodes = new ArrayList<>(writer.nodes());
    reader.nodes().stream().filter(node -> !nodes.contains(node)).forEach(nodes::add);
    // The parser checks the limits, and makes equal reads one.
    Kernel checked = KernelParser.parse(writer.name() + ".merit", KernelPrinter.print(joined));
    return Launch.printed(writer.name(), nodes, checked, tensors);
  }

  /** A statement of the first kernel, whose store now sets the variable. */
  private Statement kept(Statement statement, int variable) {
    if (statement instanceof Statement.Assign) {
      return statement;
    }
    ElementType type = first.stores().get(0).tensor().type();
    Expr value = statement.value();
    if (type != ElementType.INT32 && !isClamped(value, type)) {
      Expr raised = new Expr.Binary(Operator.MAX, value, new Expr.Constant(type.min()));
      value = new Expr.Binary(Operator.MIN, raised, new Expr.Constant(type.max()));
    }
    return new Statement.Assign(variable, value, statement.position());
  }

  private static boolean isClamped(Expr value, ElementType type) {
    return value instanceof Expr.Binary outer
        && outer.operator() == Operator.MIN
        && outer.right() instanceof Expr.Constant high
        && outer.left() instanceof Expr.Binary inner
        && inner.operator() == Operator.MAX
        && inner.right() instanceof Expr.Constant low
        && type.holds(low.value())
        && type.holds(high.value());
  }

  private Expr moved(Expr leaf, Launch reader, int firstVariable) {
    if (leaf instanceof Expr.Variable e) {
      return new Expr.Variable(e.variable() + firstVariable);
    } else if (leaf instanceof Expr.IndexValue e) {
      return indices.containsKey(e.index())
          ? new Expr.IndexValue(indexOfFirst(e.index()))
          : new Expr.Constant(0);
    } else if (leaf instanceof Expr.Read e) {
      reads.add(moved(second.reads().get(e.read()), reader));
      return new Expr.Read(reads.size() - 1);
    }
    return leaf;
  }

  /** What lies as the tensor between them does gets its axes too, along which strips are cut. */
  private Access moved(Access access, Launch reader) {
    Access between = first.stores().get(0);
    TensorDecl old = access.tensor();
    if (old.elements() == between.tensor().elements()
        && KernelEdits.digits(second, access).isPresent()
        && indices.keySet().stream()
            .allMatch(i -> access.flatStride(i) == between.flatStride(indexOfFirst(i)))) {
      TensorDecl alike =
          new TensorDecl(
              old.name(), between.tensor().shape(), old.type(), new Padding.None(), old.position());
      return new Access(declare(reader, alike), between.transform());
    }
    int count = first.indices().size();
    List<Integer> axes = new ArrayList<>(Collections.nCopies(count, Transform.NO_AXIS));
    List<Integer> strides = new ArrayList<>(Collections.nCopies(count, 0));
    indices.forEach(
        (theirs, own) -> {
          axes.set(own, access.transform().axis(theirs));
          strides.set(own, access.transform().stride(theirs));
        });
    return new Access(
        declare(reader, old), new Transform(axes, strides, access.transform().offsets()));
  }

  private Expr withTables(Expr expr) {
    Expr mapped = expr.withOperands(expr.operands().stream().map(this::withTables).toList());
    if (mapped instanceof Expr.Lookup e) {
      return new Expr.Lookup(table(e.table()), e.value(), e.shift());
    }
    return mapped instanceof Expr.TableEntry e
        ? new Expr.TableEntry(table(e.table()), e.index())
        : mapped;
  }

  private int table(int ofSecond) {
    Table table = second.tables().get(ofSecond);
    int known = tables.stream().map(Table::entries).toList().indexOf(table.entries());
    if (known < 0) {
      tables.add(new Table(fresh(table.name()), table.entries()));
    }
    return known < 0 ? tables.size() - 1 : known;
  }

  /** A tensor that both kernels see alike is declared once. */
  private TensorDecl declare(Launch owner, TensorDecl tensor) {
    return declared.computeIfAbsent(
        List.of(owner.tensor(tensor), tensor.shape(), tensor.padding()),
        unused -> {
          String name = fresh(tensor.name());
          tensors.put(name, owner.tensor(tensor));
          return KernelEdits.renamed(tensor, name);
        });
  }

  private int indexOfFirst(int ofSecond) {
    return Objects.requireNonNull(indices.get(ofSecond));
  }

  private String fresh(String wanted) {
    String name = wanted;
    for (int number = 2; !names.add(name); number++) {
      name = wanted + number;
    }
    return name;
  }
}
