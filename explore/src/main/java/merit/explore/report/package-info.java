/**
 * An exploration as people and programs read it: text, a page, CSV and JSON.
 *
 * <p>May use {@code ref.*}, {@code explore}, {@code synth.area} and {@code verif.report}.
 */
package merit.explore.report;
