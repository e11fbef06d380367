package merit.gen.link;

import static merit.hdl.core.Logic.log2;

import java.util.List;
import merit.hdl.core.Bundle;
import merit.hdl.core.Sig;
import merit.ref.contract.BuildConfig;

/** What one read of the banks gives the lanes. */
public final class ReadData extends Bundle {
  public final List<Sig> words;
  public final List<Sig> byteBit;

  public ReadData(BuildConfig build, int pipeline) {
    int bytes = build.bankBytes(pipeline);
    words = fields("words", build.lanes(), Byte.SIZE * bytes, "The word that each lane asked for.");
    byteBit =
        fields(
            "byteBit", log2(bytes), build.lanes(), "Bit planes of each lane's byte in that word.");
  }
}
