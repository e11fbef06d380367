package merit.compiler.network;

/** A node of the model that a kernel came from. */
public record Origin(String name, String operator) {
  @Override
  public String toString() {
    return name + " (" + operator + ")";
  }
}
