package merit.synth.area;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import merit.gen.Generator;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Preset;
import merit.synth.SramShape;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AreaModelTest {
  private static final List<Sample> SAMPLES = Sample.shipped();

  @ParameterizedTest
  @CsvSource({"ASIC, 5, 10", "XILINX, 15, 10", "ECP5, 15, 4"})
  void predictsTheLogicOfBuildsThatItWasNotFittedTo(Technology technology, int percent, int least) {
    assertThat(SAMPLES)
        .filteredOn(sample -> sample.technology() == technology)
        .hasSizeGreaterThanOrEqualTo(least)
        .allSatisfy(
            sample ->
                assertThat(AreaModel.withoutSeeing(sample, SAMPLES).of(technology.logic()))
                    .isCloseTo(sample.area().of(technology.logic()), withinPercentage(percent)));
  }

  @Test
  void predictsTheSramOfTodaysGenerator() {
    BuildConfig build =
        BuildConfig.ofFlags("--taus 3 --lanes 8 --terms 8 --shared-kb 11 --write-rows 32");
    long bits =
        SramShape.in(Generator.generate(build)).entrySet().stream()
            .mapToLong(shape -> shape.getKey().bits() * shape.getValue())
            .sum();
    Area area = AreaModel.of(Technology.ASIC).area(build);
    assertThat(area.isMeasured()).isFalse();
    assertThat(area.of(Quantity.SRAM_BITS)).isCloseTo(bits, withinPercentage(1));
  }

  @ParameterizedTest
  @CsvSource({
    "PAPER, ASIC",
    "EDGE256, ASIC",
    "EDGE1024, ASIC",
    "FPGA64, XILINX",
    "FPGA256, XILINX"
  })
  void knowsEachPresetByMeasurement(Preset preset, Technology technology) {
    assertThat(AreaModel.of(technology).area(preset.build()).isMeasured()).isTrue();
  }

  @Test
  void refusesAMappingThatItHasNoSampleOf() {
    assertThatThrownBy(() -> AreaModel.of(Technology.ECP5).area(Preset.EDGE256.build()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("--mapping cells");
  }

  @Test
  void theSamplesFileIsReadAsItIsWritten() {
    assertThat(Sample.parse(Sample.csv(SAMPLES))).isEqualTo(SAMPLES);
    assertThat(Sample.parse("header\nasic,--taus 2").get(0).build().taus()).isEqualTo(2);
  }
}
