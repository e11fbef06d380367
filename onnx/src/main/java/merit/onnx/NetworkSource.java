package merit.onnx;

import java.util.LinkedHashMap;
import java.util.Map;
import merit.compiler.network.HostEngine;
import merit.compiler.network.rewrite.FlowPrinter;
import merit.ref.tensor.Tensor;

/**
 * A network as one file of several nests.
 *
 * @param data for each of the file's inputs: the weights, and one sample in its whole numbers
 */
public record NetworkSource(String text, Map<String, Tensor> data) {
  public static NetworkSource of(Network network, Batch batch) {
    FlowPrinter printer = new FlowPrinter(network.layers());
    HostEngine memory = HostEngine.golden(network.layers(), network.accBits());
    StringBuilder text = new StringBuilder();
    for (Port port : network.inputs()) {
      port.send(batch, 0, memory);
      text.append("# " + port.tensor().name() + ": " + port.form() + "\n");
    }
    network.outputs().forEach(p -> text.append("# " + p.tensor().name() + ": " + p.form() + "\n"));
    Map<String, Tensor> data = new LinkedHashMap<>();
    printer
        .shapes()
        .forEach(
            (tensor, shape) -> {
              if (tensor.isConstant() || network.layers().inputs().contains(tensor)) {
                data.put(tensor.name(), memory.read(tensor).reshaped(shape));
              }
            });
    return new NetworkSource(text + printer.text(), data);
  }
}
