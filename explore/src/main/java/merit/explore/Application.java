package merit.explore;

import merit.compiler.network.Dataflow;
import merit.ref.contract.BuildConfig;

/** One of the user's files. Its methods may be called from several threads. */
public interface Application {
  /** How it runs. */
  enum Kind {
    /** By itself, with no plan and no use for a shared SRAM. */
    KERNEL,
    NESTS,
    /** Its numbers would change on a build that cannot rescale. */
    MODEL
  }

  String name();

  Kind kind();

  /** Its kernels for a build. Throws {@link merit.ref.BadInputException} if there are none. */
  Dataflow flow(BuildConfig build);
}
