/**
 * Turns trees into rules, by BASIC or MERGER, and counts the references to each rule.
 *
 * <p>A packet carries two marks. A <em>tag</em> selects the primary tree's rule at a
 * switch. A <em>label</em>, the paper's backup id, selects a rule that adds to it, or overrides it, where the
 * active backup differs. Both are named by a hash of all that their rules do, so no forwarding rule is ever changed,
 * and a packet follows the tree that it entered to the end.
 */
package org.backstop.recovery.compile;
