package merit.verif.check;

/** What goes wrong in an extra run of the kernel or its list, just before the one that counts. */
public enum Disturbance {
  NONE,
  ABORT,
  READ_ERROR,
  WRITE_ERROR,
  RESET,
  /** The host writes to the descriptor, or gives START or CLEAR, during the run. */
  REFUSED_WRITE,
  /** The descriptor is cleared, or is for another build, or an entry of a list is damaged. */
  WRONG_BUILD,
  /** The window ends inside the run's memory. */
  OUTSIDE_WINDOW
}
