/** What operators ask about disasters, answered by the verifier from the real rules, in the shell and offline alike. */
package org.backstop.disaster.analysis;
