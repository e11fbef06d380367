package merit.ref.host;

import static merit.ref.host.CText.define;
import static merit.ref.host.CText.hex;

import java.util.Locale;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Bus;
import merit.ref.contract.Field;
import merit.ref.contract.ListFormat;
import merit.ref.contract.Registers;
import merit.ref.contract.Registers.Command;
import merit.ref.contract.Registers.Counter;
import merit.ref.contract.Registers.Register;
import merit.ref.contract.Registers.Status;
import merit.ref.contract.Signature;

/** {@code merit_registers.h}: the register map, and the parameters of one build. */
final class RegisterHeader {
  private final StringBuilder text = new StringBuilder();

  private RegisterHeader() {}

  static String of(BuildConfig build, String prefix) {
    RegisterHeader header = new RegisterHeader();
    header.text.append(
        """
        /* %s
         * The registers of MERIT-z, and the parameters of one build.
         * Each part has its own guard, so one program can include the headers of two builds. */
        """
            .formatted(HostFiles.MARK));
    header.guarded("MERIT_REGISTERS_H", header::registers);
    header.guarded(prefix + "MERIT_PARAMETERS_H", () -> header.parameters(build, prefix));
    return header.text.toString();
  }

  private void registers() {
    section("Byte offsets on the control port. Every access is a whole 32-bit word.");
    for (Register register : Register.values()) {
      add("REG_" + register, hex(register.address()), register.meaning());
    }
    add("REG_SEGMENTS", hex(Registers.SEGMENTS), "The bus address of segment n: + 8 * n.");
    add("REG_COUNTERS", hex(Registers.COUNTERS), "Counter k of TAU t: + t * STRIDE + 4 * k.");
    add("REG_DESCRIPTOR", hex(Registers.DESCRIPTOR), "Descriptor word n: + 4 * n. Write-only.");
    add("COUNTER_STRIDE", hex(Registers.COUNTER_STRIDE), "Bytes from one TAU to the next.");
    add("PORT_BYTES", hex(1 << Registers.ADDRESS_BITS), "The size of the control port.");
    add("ID", hex(Registers.ID_VALUE), "The value of the ID register.");
    add("DESCRIPTOR_FORMAT", Signature.FORMAT_VERSION, "The FORMAT field of BUILD.");

    section("The bits of CONTROL.");
    for (Command command : Command.values()) {
      add("CONTROL_" + command, hex(command.mask()), command.meaning());
    }
    section("The bits of STATUS.");
    for (Status status : Status.values()) {
      add("STATUS_" + status, hex(status.mask()), status.meaning());
    }
    section("The fields of BUILD, BUILD1 and BUILD2.");
    Signature.fields().forEach(field -> getter(Registers.BUILD.get(field.word()), field));
    section("The fields of BUS.");
    Bus.shapeFields().forEach(field -> getter(Register.BUS, field));
    section("The lowest bit of each field of ATTRIBUTES.");
    Bus.attributeFields().forEach(f -> add("ATTRIBUTES_AT_" + macro(f), f.low(), f.meaning()));
    section("Addresses.");
    add("PAGE_BYTES", hex(1 << Bus.PAGE_BITS), "The window is made of whole pages.");
    add("SEGMENT_BYTES", hex(1 << Bus.SEGMENT_BITS), "On a wide bus each can lie anywhere.");
    add("LIST_ALIGNMENT", hex(ListFormat.ALIGNMENT), "Of a list's address, and of BASE.");
    add("LIST_MAX_MEMORY_BYTES", hex((int) ListFormat.MAX_MEMORY_BYTES), "What a list can reach.");
    section("Each TAU's counters.");
    for (Counter counter : Counter.values()) {
      add("COUNTER_" + counter, counter.number(), counter.meaning());
    }
    add("COUNTERS", Counter.values().length, "How many there are.");

    section("The first words of a kernel image, which merit compile writes.");
    for (KernelImage.Head word : KernelImage.Head.values()) {
      add("IMAGE_AT_" + word, word.word(), word.meaning);
    }
    add("IMAGE_HEAD_WORDS", KernelImage.Head.values().length, "The pairs start here.");
    text.append(define("MERIT_IMAGE_MAGIC", hex(KernelImage.MAGIC)))
        .append(define("MERIT_IMAGE_VERSION", KernelImage.VERSION));
  }

  private void getter(Register register, Field field) {
    String bits = "(((word) >> %d) & 0x%Xu)".formatted(field.low(), field.modulo(-1));
    add(register + "_" + macro(field) + "(word)", bits, field.meaning());
  }

  private static String macro(Field field) {
    return field.name().replaceAll("[A-Z]", "_$0").toUpperCase(Locale.ROOT);
  }

  private void parameters(BuildConfig build, String prefix) {
    String macro = prefix + "MERIT_";
    section(build.flags());
    text.append(define(macro + "BUILD", hex(Signature.of(build)), "The BUILD register."))
        .append(define(macro + "TAUS", build.taus()))
        .append(define(macro + "LANES", build.lanes()))
        .append(define(macro + "ACC_BITS", build.accBits()))
        .append(define(macro + "AXI_BITS", build.axiBits()))
        .append(define(macro + "DUAL_PORT", build.sram() == BuildConfig.Sram.DUAL ? 1 : 0))
        .append(define(macro + "READ0_WORDS", build.readWords(0)))
        .append(define(macro + "READ1_WORDS", build.readWords(1)))
        .append(define(macro + "PSUM_WORDS", build.psumWords()))
        .append(define(macro + "ADDRESS_BITS", build.addressBits()))
        .append(define(macro + "SHARED_KB", build.sharedKb()))
        .append(define(macro + "TERMS", build.terms()));
  }

  private void guarded(String guard, Runnable body) {
    text.append("\n#ifndef " + guard + "\n#define " + guard + "\n");
    body.run();
    text.append("\n#endif\n");
  }

  private void section(String title) {
    text.append("\n/* " + title + " */\n");
  }

  private void add(String name, Object value, String meaning) {
    text.append(define("MERIT_" + name, value, meaning));
  }
}
