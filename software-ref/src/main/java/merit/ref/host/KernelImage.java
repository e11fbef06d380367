package merit.ref.host;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.zip.CRC32;
import merit.ref.contract.Descriptor;
import merit.ref.contract.Signature;
import merit.ref.kernel.Kernel;
import merit.ref.kernel.TensorDecl;

/**
 * A compiled kernel as 32-bit words, which the C driver loads. After the {@link Head} come pairs of
 * words: for each tensor its bytes and flags, for each write its offset and value, and for each
 * binding its offset and tensor number.
 */
public record KernelImage(Kernel kernel, Descriptor descriptor) {
  /** "MRTK" at the start of a file. */
  public static final int MAGIC = 0x4B54524D;

  public static final int VERSION = 2;

  /** The lowest of the two flag bits that hold log2 of an element's bytes. */
  private static final int SIZE_FLAGS = 8;

  /** The first words, in order. */
  enum Head {
    MAGIC("The bytes \"MRTK\"."),
    VERSION("The version of this layout."),
    CHECKSUM("CRC-32 of all later bytes."),
    BUILD("The BUILD register of the hardware that runs it."),
    BUILD1("Its BUILD1 register."),
    BUILD2("Its BUILD2 register."),
    TENSORS(
        "Pairs that follow first: a tensor's bytes, and 1 for an output + 256 x log2(element bytes)."),
    WRITES("Pairs that follow next: a control-port offset, and its value."),
    BINDINGS("Pairs that follow last: an offset, and the tensor whose address goes there.");

    final String meaning;

    Head(String meaning) {
      this.meaning = meaning;
    }

    @SuppressWarnings("EnumOrdinal") // The order above is the layout.
    int word() {
      return ordinal();
    }
  }

  /** The words, little-endian. */
  public byte[] bytes() {
    List<String> names = kernel.tensors().stream().map(TensorDecl::name).toList();
    int pairs = names.size() + descriptor.words().size() + descriptor.bindings().size();
    ByteBuffer image = ByteBuffer.allocate(Integer.BYTES * (Head.values().length + 2 * pairs));
    image.order(ByteOrder.LITTLE_ENDIAN);
    for (Head word : Head.values()) {
      image.putInt(
          switch (word) {
            case MAGIC -> MAGIC;
            case VERSION -> VERSION;
            case CHECKSUM -> 0;
            case BUILD, BUILD1, BUILD2 ->
                Signature.words(descriptor.build()).get(word.word() - Head.BUILD.word());
            case TENSORS -> names.size();
            case WRITES -> descriptor.words().size();
            case BINDINGS -> descriptor.bindings().size();
          });
    }
    kernel.inputs().forEach(input -> putTensor(image, input, 0));
    kernel.outputs().forEach(output -> putTensor(image, output, 1));
    descriptor.words().forEach(word -> image.putInt(word.address()).putInt(word.value()));
    descriptor.bindings().forEach(b -> image.putInt(b.address()).putInt(names.indexOf(b.tensor())));

    int checksumAt = Integer.BYTES * Head.CHECKSUM.word();
    CRC32 checksum = new CRC32();
    checksum.update(image.position(checksumAt + Integer.BYTES));
    return image.putInt(checksumAt, (int) checksum.getValue()).array();
  }

  private static void putTensor(ByteBuffer image, TensorDecl tensor, int isOutput) {
    image.putInt(Math.toIntExact(tensor.bytes()));
    image.putInt(isOutput | (tensor.type().log2Bytes() << SIZE_FLAGS));
  }

  /** The C definition of an array that holds the words. */
  public String cArray(String name) {
    return CText.words(name, bytes());
  }
}
