package merit.verif.sim;

/** The requests that the native bench serves, in the order of {@code server_main.cpp}. */
enum Command {
  RESTART,
  RESET,
  SET_MEMORY_MODEL,
  WRITE_MEMORY,
  READ_MEMORY,
  FILL_MEMORY,
  ALLOW,
  INJECT_ERROR,
  ACCESS,
  RUN,
  TRAFFIC,
  OPEN_WAVE,
  CLOSE_WAVE,
  WRITE_COVERAGE,
  BENCH_TIME,
  REPLAY,
  EXPECT_ATTRIBUTES,
  ALLOW_SHARED,
  READ_SHARED,
  PEEK
}
