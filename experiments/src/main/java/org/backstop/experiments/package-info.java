/** The papers' experiments: the interface behind {@code backstop evaluate}, and one subpackage for each paper. */
package org.backstop.experiments;
