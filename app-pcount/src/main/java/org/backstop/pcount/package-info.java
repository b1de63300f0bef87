/** PCOUNT: measures the packet loss of links that still look up, and has the schemes leave those that lose too much. */
package org.backstop.pcount;
