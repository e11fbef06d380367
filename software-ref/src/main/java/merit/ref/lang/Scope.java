package merit.ref.lang;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import merit.ref.Names;
import merit.ref.kernel.Table;
import merit.ref.kernel.TensorDecl;

/** The names that are visible at the parser's place in a kernel. */
final class Scope {
  /** What a name stands for. */
  sealed interface Symbol {
    String kind();
  }

  record Param(long value) implements Symbol {
    @Override
    public String kind() {
      return "a param";
    }
  }

  /** Who may read a tensor and store to it. A view has the role of the tensor that it shows. */
  enum Role {
    INPUT("an input"),
    TEMP("a temp"),
    OUTPUT("an output");

    private final String kind;

    Role(String kind) {
      this.kind = kind;
    }
  }

  record TensorName(TensorDecl tensor, Role role) implements Symbol {
    @Override
    public String kind() {
      return role.kind;
    }
  }

  record TableName(Table table) implements Symbol {
    @Override
    public String kind() {
      return "a table";
    }
  }

  record IndexName(int index, int extent) implements Symbol {
    @Override
    public String kind() {
      return "an index";
    }
  }

  record VariableName(int variable) implements Symbol {
    @Override
    public String kind() {
      return "a variable";
    }
  }

  private final Map<String, Symbol> symbols = new LinkedHashMap<>();
  private final Set<String> endedIndices = new HashSet<>();

  /** The scope of a nest, whose indices and variables end with it. */
  Scope inner() {
    Scope inner = new Scope();
    inner.symbols.putAll(symbols);
    return inner;
  }

  void declare(Token name, Symbol symbol) {
    Symbol earlier = symbols.putIfAbsent(name.text(), symbol);
    if (earlier != null) {
      throw name.error(name.quoted() + " is already " + earlier.kind());
    }
  }

  void endIndex(Token name) {
    symbols.remove(name.text());
    endedIndices.add(name.text());
  }

  /** Of an index that is visible. */
  int extentOf(int index) {
    return symbols.values().stream()
        .mapToInt(
            symbol -> symbol instanceof IndexName name && name.index == index ? name.extent : 0)
        .sum();
  }

  boolean has(Token name) {
    return symbols.containsKey(name.text());
  }

  Symbol find(Token name) {
    Symbol symbol = symbols.get(name.text());
    if (symbol != null) {
      return symbol;
    } else if (endedIndices.contains(name.text())) {
      throw name.error("the index " + name.quoted() + " is visible only inside its 'for'");
    }
    throw name.error(
        name.quoted()
            + " is not declared or assigned before this use"
            + Names.suggestion(name.text(), symbols.keySet()));
  }
}
