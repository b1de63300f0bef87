/** What to measure: the operator's watches, and the spans of links that they come to in the present network. */
package org.backstop.pcount.plan;
