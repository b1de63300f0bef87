/** Keeps one scheme's Program in step with the network: plan, verify, install, react. */
package org.backstop.core.impl.run;
