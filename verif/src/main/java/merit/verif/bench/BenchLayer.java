package merit.verif.bench;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import merit.ref.io.Resources;
import merit.ref.kernel.Kernel;
import merit.ref.lang.KernelParser;

/**
 * One kernel of the benchmarks. Equal layers are simulated once.
 *
 * @param file an example, or one of the kernels beside this class
 * @param params its params, as in {@code C=3 M=64}
 */
public record BenchLayer(String file, String params) {
  public Kernel kernel() {
    Map<String, Long> values = new HashMap<>();
    for (Matcher param = Pattern.compile("(\\w+)=(\\d+)").matcher(params); param.find(); ) {
      values.put(param.group(1), Long.valueOf(param.group(2)));
    }
    String name = file + ".merit";
    return KernelParser.parse(name, Resources.text(BenchLayer.class, name), values);
  }

  @Override
  public String toString() {
    return (file + " " + params).strip();
  }
}
