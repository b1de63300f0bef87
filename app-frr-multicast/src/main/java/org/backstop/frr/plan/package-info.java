/** The trees of the groups, and the detours and protection trees that all of them share. */
package org.backstop.frr.plan;
