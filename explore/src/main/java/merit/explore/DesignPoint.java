package merit.explore;

import merit.ref.contract.BuildConfig;
import merit.synth.area.Area;

/** A build that was compiled for. */
public record DesignPoint(BuildConfig build, Area area, Prediction prediction) {
  public long cycles() {
    return prediction.total();
  }
}
