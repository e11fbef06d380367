package merit.ref.io;

/** Words for commands that a user may paste into a POSIX shell. */
public final class Shell {
  private Shell() {}

  public static String quote(String word) {
    return word.matches("[\\w./=:,+-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
