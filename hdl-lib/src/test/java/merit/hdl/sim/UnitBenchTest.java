package merit.hdl.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Random;
import java.util.function.Consumer;
import merit.ref.BadInputException;
import merit.ref.ToolException;
import merit.sim.model.BuildCache;
import merit.sim.model.BuiltModel;
import merit.sim.model.VerilatorBuilder;
import merit.sim.model.VerilatorOptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UnitBenchTest {
  private static final VerilatorOptions OPTIONS =
      VerilatorOptions.of("Sum").with(VerilatorOptions.Effort.NONE);
  private static final String SUM =
      """
      module Sum (input clk, reset, input [99:0] term, input [4:0] in__a, input [63:0] switch,
                  output logic [99:0] total, output [4:0] inverse, output [63:0] echo);
        assign inverse = ~in__a;
        assign echo = switch;
        always @(posedge clk) begin
          total <= reset ? 0 : total + term;
          assert (in__a != 13) else $error("unlucky");
          assert (in__a != 14) else begin $display("FAILURE worse"); $finish; end
        end
      endmodule
      """;

  @TempDir Path folder;
  private Path rtl;

  @BeforeEach
  void writeRtl() throws IOException {
    rtl = Files.createDirectory(folder.resolve("my $rtl #1"));
    write(rtl, SUM);
  }

  @Test
  void drivesPortsOfEveryWidth() {
    try (var bench = UnitBench.open(rtl, "Sum")) {
      bench.reset();
      var random = new Random(1);
      BigInteger total = BigInteger.ZERO;
      for (int cycles = 1; cycles < 20; cycles++) {
        var term = new BigInteger(100, random);
        bench.poke("term", term);
        assertThat(bench.peekBig("total")).isEqualTo(total);
        bench.tick(cycles);
        total = total.add(term.multiply(BigInteger.valueOf(cycles))).mod(BigInteger.TWO.pow(100));
      }
      bench.poke("in__a", -3);
      bench.poke("switch", Long.MIN_VALUE + 5);
      assertThat(bench.peek("inverse")).isEqualTo(2);
      assertThat(bench.peek("echo")).isEqualTo(Long.MIN_VALUE + 5);
    }
  }

  @Test
  void reportsAssertionsAndMisuse() {
    try (var bench = UnitBench.open(rtl, "Sum")) {
      bench.poke("in__a", 13);
      bench.reset();
      assertThatThrownBy(bench::tick)
          .hasMessage("RTL assertion failed at Sum.sv:7: in Sum: unlucky");
      bench.poke("in__a", 14);
      assertThatThrownBy(bench::tick).hasMessage("RTL assertion failed at Sum.sv:8: FAILURE worse");
      assertThatThrownBy(() -> bench.poke("in__a", 32)).hasMessageContaining("does not fit");
      assertThatThrownBy(() -> bench.poke("in__a", -17)).hasMessageContaining("does not fit");
      assertThatThrownBy(() -> bench.poke("echo", 1)).hasMessageContaining("is an output");
      assertThatThrownBy(() -> bench.peek("total")).hasMessageContaining("peekBig");
      assertThatThrownBy(() -> bench.peek("absent")).hasMessageContaining("no port absent");
    }
  }

  @Test
  void aKnownKeySkipsWritingTheRtlAndChangedRtlIsBuiltAgain() {
    VerilatorBuilder builder = UnitBench.builder(BuildCache.standard(), OPTIONS);
    var calls = new ArrayList<Path>();
    Consumer<Path> writer = directory -> calls.add(write(directory, SUM));
    BuiltModel model = builder.build(folder.toString(), writer);
    assertThat(builder.build(folder.toString(), writer)).isEqualTo(model);
    assertThat(calls).hasSize(1);
    assertThat(builder.build(rtl)).isEqualTo(model);

    try (var bench = new UnitBench(builder.build(write(rtl, SUM.replace("~", "-"))), 1)) {
      bench.poke("in__a", 1);
      assertThat(bench.peek("inverse")).isEqualTo(31);
    }
  }

  @Test
  void badRtlGetsAMessage() {
    assertThatThrownBy(() -> UnitBench.open(write(rtl, "module Sum(; endmodule"), "Sum"))
        .isInstanceOf(ToolException.class)
        .hasMessageContaining("Sum.sv:1");
    assertThatThrownBy(() -> UnitBench.open(rtl, "a b")).isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> UnitBench.open(folder.resolve("absent"), "Sum"))
        .hasMessageContaining("cannot read the RTL");
  }

  private static Path write(Path directory, String text) {
    try {
      Files.writeString(directory.resolve("Sum.sv"), text);
      return directory;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
