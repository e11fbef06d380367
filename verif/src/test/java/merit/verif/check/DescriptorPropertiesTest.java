package merit.verif.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import merit.compiler.CompiledKernel;
import merit.compiler.KernelCompiler;
import merit.ref.BadInputException;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Descriptor;
import merit.ref.contract.Field;
import merit.ref.contract.LaneFields;
import merit.ref.contract.Layout;
import merit.ref.contract.LoopFields;
import merit.ref.contract.ReadFields;
import merit.ref.contract.Registers;
import merit.ref.contract.Signature;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.Limits;
import merit.verif.draw.KernelGenerator;
import merit.verif.regression.BuildDrawer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class DescriptorPropertiesTest {
  @Property(tries = 50, seed = "1")
  void everyFieldKeepsItsValueAmongAllTheOthers(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Field> fields = new ArrayList<>(Layout.fields());
    fields.remove(Layout.BUILD);
    for (int entry = 0; entry < Limits.TABLES * Limits.MAX_TABLE_ENTRIES; entry++) {
      fields.add(Layout.tableEntry(entry % Limits.TABLES, entry / Limits.TABLES));
    }
    Descriptor.Builder builder = new Descriptor.Builder(Benches.ODD);
    Map<Field, Long> values = new HashMap<>();
    for (Field field : fields) {
      long size = 1L << field.width();
      long value = random.nextInt(4) == 0 ? 0 : random.nextLong(-size / 2, size);
      builder.set(field, value);
      values.put(field, Math.floorMod(value, size));
    }
    Descriptor descriptor = builder.build();
    values.forEach(
        (field, value) -> assertThat(get(descriptor, field)).as(field.name()).isEqualTo(value));
    assertThat((int) get(descriptor, Layout.BUILD)).isEqualTo(Signature.of(Benches.ODD));
  }

  @Property(tries = 200, seed = "2")
  void aValueThatDoesNotFitIsNeverCut(@ForAll int which, @ForAll short excess) {
    Field field = Layout.fields().get(Math.floorMod(which, Layout.fields().size()));
    long value =
        excess >= 0 ? (1L << field.width()) + excess : excess - (1L << (field.width() - 1));
    assertThatThrownBy(() -> new Descriptor.Builder(Benches.ODD).set(field, value))
        .hasMessageContaining(field.name());
  }

  @Property(tries = 60, seed = "3")
  void aKernelsDescriptorDecodesToItsExtentsAndFitsTheBuild(@ForAll long seed) {
    BuildConfig build = BuildDrawer.draw(seed, 1).get(0);
    Kernel kernel = KernelGenerator.generate(seed);
    CompiledKernel compiled;
    try {
      compiled = KernelCompiler.compileWithRandomPlan(kernel, build, seed);
    } catch (BadInputException pastALimit) {
      net.jqwik.api.Assume.that(false);
      return;
    }
    Descriptor descriptor = compiled.descriptor();
    for (int index = 0; index < kernel.indices().size(); index++) {
      assertThat(extent(descriptor, compiled.plan().tiling().slot(index)))
          .isEqualTo(kernel.extent(index));
    }
    assertThat(
            Stream.concat(
                descriptor.words().stream().map(Descriptor.Word::address),
                descriptor.bindings().stream().map(Descriptor.Binding::address)))
        .doesNotHaveDuplicates()
        .allMatch(at -> at >= Registers.DESCRIPTOR && at < 1 << Registers.ADDRESS_BITS);
    for (int pipeline = 0; pipeline < Layout.PIPELINES; pipeline++) {
      int first = pipeline * Layout.CHANNELS_PER_PIPELINE;
      int rows = build.readRows(pipeline);
      assertThat(
              Layout.READS.subList(first, first + Layout.CHANNELS_PER_PIPELINE).stream()
                  .flatMap(read -> bufferRows(descriptor, read).boxed()))
          .doesNotHaveDuplicates()
          .allMatch(row -> row < rows);
    }
  }

  private static long extent(Descriptor descriptor, int slot) {
    LoopFields loop = Layout.LOOPS.get(slot);
    long lastWarp = get(descriptor, loop.edgeCount());
    if (slot < Layout.LOOP_SLOTS) {
      return get(descriptor, loop.lastTile()) + lastWarp + 1;
    }
    LaneFields lanes = Layout.LANES.get(slot - Layout.LOOP_SLOTS);
    long bits = get(descriptor, lanes.laneBits());
    long all = descriptor.build().lanes();
    long inside = (all - Long.bitCount(get(descriptor, lanes.edgeLanes()))) / (all >> bits);
    return get(descriptor, loop.lastTile()) + (lastWarp << bits) + inside;
  }

  private static LongStream bufferRows(Descriptor descriptor, ReadFields read) {
    long first = get(descriptor, read.bufferStart()) / descriptor.build().lanes();
    return LongStream.range(
        first, first + get(descriptor, read.tiles()) * get(descriptor, read.tileRows()));
  }

  private static long get(Descriptor descriptor, Field field) {
    return descriptor.words().stream()
        .filter(word -> word.address() == Registers.DESCRIPTOR + 4 * field.word())
        .mapToLong(word -> field.extract(word.value()))
        .sum();
  }
}
