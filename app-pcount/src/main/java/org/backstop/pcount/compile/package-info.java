/** The rules that colour and count packets, and the changes that lead other rules' packets through them. */
package org.backstop.pcount.compile;
