/**
 * Turns a plan into rules and groups.
 *
 * <p>A packet carries its stretch of the tree as its tag, and the paper's failure code as its label:
 * none on the tree, a detour's label after one dead link, a protection tree's label after two.
 */
package org.backstop.frr.compile;
