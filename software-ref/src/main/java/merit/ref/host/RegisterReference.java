package merit.ref.host;

import java.util.List;
import merit.ref.contract.BuildConfig;
import merit.ref.contract.Bus;
import merit.ref.contract.Field;
import merit.ref.contract.Isa;
import merit.ref.contract.Layout;
import merit.ref.contract.ListFormat;
import merit.ref.contract.Opcode;
import merit.ref.contract.Registers;
import merit.ref.contract.Registers.Command;
import merit.ref.contract.Registers.Counter;
import merit.ref.contract.Registers.Register;
import merit.ref.contract.Registers.Status;
import merit.ref.contract.Signature;

/** {@code registers.md}: tables of the registers, the instructions and the descriptor. */
final class RegisterReference {
  private final StringBuilder text = new StringBuilder();

  private RegisterReference() {}

  static String of(BuildConfig build) {
    RegisterReference page = new RegisterReference();
    page.text.append("<!-- " + HostFiles.MARK + " -->\n# MERIT-z registers\n\n");
    page.text.append("The build is `" + build.flags() + "`.\n");
    page.registers(build);
    page.instructions();
    page.descriptor(build);
    page.image();
    page.list(build);
    return page.text.toString();
  }

  private void registers(BuildConfig build) {
    section(
        "Control port",
        """
        Offsets are in bytes. Writes are whole 32-bit words. One with no strobe set is answered with
        OKAY and does nothing. One to part of a word, to a register that is only read, or to a locked
        one is ignored and answered with SLVERR.""",
        "Offset | Register | Meaning");
    for (Register register : Register.values()) {
      row(offset(register.address()), register, register.meaning());
    }
    row(
        offset(Registers.SEGMENTS),
        "segments",
        "With over 32 address bits: the bus address of each 256 MB of the processor's, in two words.");
    row(offset(Registers.COUNTERS), "counters", "Each TAU's counters.");
    row(offset(Registers.DESCRIPTOR), "descriptor", "The kernel. Write-only.");

    List<Integer> signature = Signature.words(build);
    section(
        "BUILD",
        "It reads 0x%08X, and BUILD1 0x%08X.".formatted(signature.get(0), signature.get(1)),
        "Register | Bits | Field | Value | Meaning");
    for (Field field : Signature.fields()) {
      long value = field.extract(signature.get(field.word()));
      row(Registers.BUILD.get(field.word()), bits(field), field.name(), value, field.meaning());
    }
    section("CONTROL", "Write one bit at a time.", "Bit | Command | Meaning");
    for (Command command : Command.values()) {
      row(command.bit(), command, command.meaning());
    }
    section("STATUS", "After a reset only RESET is set.", "Bit | Flag | Meaning");
    for (Status status : Status.values()) {
      row(status.bit(), status, status.meaning());
    }
    section("BUS", "It is only read.", "Bits | Field | Meaning");
    Bus.shapeFields().forEach(field -> row(bits(field), field.name(), field.meaning()));
    section("ATTRIBUTES", "They go on every burst.", "Bits | Field | Meaning");
    Bus.attributeFields().forEach(field -> row(bits(field), field.name(), field.meaning()));
    section(
        "Counters",
        "They have 32 bits, and a start clears them. Add 0x%X for each further TAU."
            .formatted(Registers.COUNTER_STRIDE),
        "Offset for TAU 0 | Counter | Meaning");
    for (Counter counter : Counter.values()) {
      row(offset(counter.address(0)), counter, counter.meaning());
    }
  }

  private void instructions() {
    section(
        "Instruction fields",
        "Word k of instruction n is descriptor word %d + 4n + k. Word 3 is the immediate."
            .formatted(Layout.PROGRAM),
        "Word | Bits | Field | Meaning");
    for (Field field : Isa.fields()) {
      row(field.word(), bits(field), field.name(), field.meaning());
    }
    section("Opcodes", "W is the accumulator width.", "Code | Name | Cycles | Result");
    for (Opcode opcode : Opcode.values()) {
      row(opcode.code(), opcode, opcode.cycles(), "`" + opcode.result() + "`");
    }
  }

  private void descriptor(BuildConfig build) {
    section(
        "Descriptor fields",
        """
        This is format %d. The host gives CLEAR, and then writes the words that are not zero.
        The first %d slots hold the `for` indices and the others the parallel ones, the fastest first.
        Word n is at %s + 4n. From word %d on, words are reached in pages of %d, through the
        window at %s."""
            .formatted(
                Signature.FORMAT_VERSION,
                build.loopSlots(),
                descriptorOffset(0),
                Layout.FIRST_PAGED,
                Layout.PAGE_WORDS,
                descriptorOffset(Layout.PAGE_WINDOW)),
        "Word | Bits | Field | Meaning");
    Layout.fields().forEach(this::descriptorRow);
    section(
        "Descriptor arrays",
        """
        CLEAR does not reach these, so the host writes every word that the kernel uses. Accesses 0 to 3
        are the read channels, and 4 and 5 the stores. Two fields of each array show its spacing.""",
        "Word | Bits | Field | Meaning");
    Layout.arrayFields().forEach(this::descriptorRow);
  }

  private void descriptorRow(Field field) {
    row(field.word(), bits(field), field.name(), field.meaning());
  }

  private void image() {
    section(
        "Kernel image",
        "`merit compile` writes version %d: these little-endian 32-bit words, then pairs of words."
            .formatted(KernelImage.VERSION),
        "Word | Name | Meaning");
    for (KernelImage.Head word : KernelImage.Head.values()) {
      row(word.word(), word, word.meaning);
    }
  }

  private void list(BuildConfig build) {
    section(
        "Command list",
        "An entry is two little-endian words. The last two fields are a copy's target, in this build.",
        "Word | Bits | Field | Meaning");
    ListFormat.fields().forEach(this::descriptorRow);
    descriptorRow(ListFormat.copyLine(build));
    descriptorRow(ListFormat.copySpan(build));
    section("Operations", "Any other code stops the list with BAD_LIST.", "Code | Name | Meaning");
    for (ListFormat.Operation operation : ListFormat.Operation.values()) {
      row(operation.code(), operation, operation.meaning());
    }
  }

  private void section(String title, String introduction, String columns) {
    text.append("\n## " + title + "\n\n" + introduction + "\n\n| " + columns + " |\n")
        .append("|" + columns.replaceAll("[^|]+", "---") + "|\n");
  }

  private void row(Object... cells) {
    for (Object cell : cells) {
      text.append("| " + cell.toString().replace("|", "\\|") + " ");
    }
    text.append("|\n");
  }

  private static String descriptorOffset(int word) {
    return offset(Registers.descriptorWord(word));
  }

  private static String offset(int address) {
    return "0x%04X".formatted(address);
  }

  private static String bits(Field field) {
    return (field.width() == 1 ? "" : (field.low() + field.width() - 1) + ":") + field.low();
  }
}
