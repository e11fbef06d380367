/**
 * Bank layouts: the pitches and hashes with which a butterfly routes the reads of all lanes.
 *
 * <p>May use no other package.
 */
package merit.compiler.bank;
