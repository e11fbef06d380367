/**
 * The two errors that reach a user, bad input and a failed tool, and the hints in their messages.
 *
 * <p>May use no other package.
 */
package merit.ref;
