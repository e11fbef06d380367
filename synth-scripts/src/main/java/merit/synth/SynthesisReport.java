package merit.synth;

import java.util.Map;

/** The result of one run of a flow. */
public interface SynthesisReport {
  String text();

  /** The figures, as maps, lists, numbers and strings. */
  Map<String, Object> figures();

  /** The netlist and the tools' own reports, by file name. */
  Map<String, String> files();
}
