package merit.ref.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

class FormatVersionTest {
  /** Hardware tells a descriptor's layout only by its version, so a new layout needs a new one. */
  private static final Map<Integer, Long> LAYOUT_OF_VERSION =
      Map.of(1, 1_337_778_729L, 2, 3_195_557_076L);

  @Test
  void theLayoutIsThatOfItsVersion() {
    StringBuilder layout = new StringBuilder(Arrays.toString(Opcode.values()));
    for (List<Field> fields :
        List.of(Layout.fields(), Isa.fields(), Signature.fields(), Layout.arrayFields())) {
      fields.forEach(f -> layout.append(List.of(f.name(), f.word(), f.low(), f.width())));
    }
    layout.append(List.of(Layout.PROGRAM, Isa.ZERO, Isa.IMMEDIATE, Isa.INDEX, Isa.READ));
    CRC32 checksum = new CRC32();
    checksum.update(layout.toString().getBytes(StandardCharsets.UTF_8));
    assertThat(LAYOUT_OF_VERSION).containsEntry(Signature.FORMAT_VERSION, checksum.getValue());
  }

  @Test
  void theDescriptorsFieldsEndBeforeItsArrays() {
    assertThat(Layout.fields()).allMatch(field -> field.word() < Layout.STRIDES);
  }
}
