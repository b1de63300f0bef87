/** Turns the trees into rules: one tag for each tree, and no group. */
package org.backstop.live.compile;
