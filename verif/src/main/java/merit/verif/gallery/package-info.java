/**
 * Runs the vision examples on a photograph, and writes the gallery of the docs.
 *
 * <p>May use {@code ref.*}, {@code verif.sim} and {@code verif.cosim}.
 */
package merit.verif.gallery;
