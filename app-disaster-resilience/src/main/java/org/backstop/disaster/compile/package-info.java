/** Turns the plans of both strategies, and their reactions, into OpenFlow rules and groups. */
package org.backstop.disaster.compile;
