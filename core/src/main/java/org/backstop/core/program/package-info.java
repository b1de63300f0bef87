/** Programs: the flow rules and groups of all switches, and the tables, labels, tags and group ids that they use. */
package org.backstop.core.program;
