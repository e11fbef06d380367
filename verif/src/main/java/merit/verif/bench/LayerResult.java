package merit.verif.bench;

import java.util.Map;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.TensorDecl;
import merit.verif.cosim.CoSimulation;
import merit.verif.cosim.Measurement;

/**
 * One layer on one build.
 *
 * @param tensorWords the 16-bit words of all its inputs and outputs
 * @param issueCycles what its instructions take if all lanes have work and none waits
 * @param tauCycles where the cycles went, as in a run's report
 */
public record LayerResult(
    String layer,
    int taus,
    long operations,
    long tensorWords,
    long issueCycles,
    long cycles,
    long predictedCycles,
    long dramReadBytes,
    long dramWriteBytes,
    int descriptorBytes,
    Map<String, Long> tauCycles) {

  static LayerResult of(BenchLayer layer, CoSimulation.Result run) {
    Kernel kernel = run.compiled().kernel();
    Measurement measured = run.measurement();
    return new LayerResult(
        layer.toString(),
        measured.taus().size(),
        kernel.operations(),
        kernel.tensors().stream().mapToLong(TensorDecl::bytes).sum() / Short.BYTES,
        Math.round(run.compiled().plan().issueCycles()),
        measured.cycles(),
        run.compiled().predictedCycles(),
        measured.readBytes(),
        measured.writeBytes(),
        run.compiled().descriptor().bytes(),
        measured.splitByKey());
  }
}
