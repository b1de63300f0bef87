/** The loop that keeps the rules installed, flips the colours and acts on the results. */
package org.backstop.pcount.monitor;
