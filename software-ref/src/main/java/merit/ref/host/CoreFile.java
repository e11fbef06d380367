package merit.ref.host;

import java.util.List;
import java.util.stream.Collectors;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Signature;

/** {@code merit.core}: the generated folder as a FuseSoC core, in CAPI 2. */
public final class CoreFile {
  public static final String NAME = "merit.core";

  private CoreFile() {}

  /** The modules are in compile order, so the last is the top. The core is named after it. */
  public static String of(List<String> modules, BuildConfig build, String constraints) {
    return """
        CAPI=2:
        # %s
        name: "merit:accelerator:%s:%d"
        description: "MERIT-z: %s"

        filesets:
          rtl:
            file_type: systemVerilogSource
            files:
        %s
          constraints:
            file_type: SDC
            files:
              - %s

        targets:
          default:
            filesets: [rtl]
            toplevel: %2$s
          lint:
            filesets: [rtl]
            toplevel: %2$s
            default_tool: verilator
            tools:
              verilator:
                mode: lint-only
                verilator_options: [-Wall]
          synth:
            filesets: [rtl, constraints]
            toplevel: %2$s
        """
        .formatted(
            HostFiles.MARK,
            modules.get(modules.size() - 1),
            Signature.FORMAT_VERSION,
            build.flags(),
            modules.stream()
                .map(name -> "      - " + name + ".sv")
                .collect(Collectors.joining("\n")),
            constraints);
  }
}
