/** The traffic that operators declare, its JSON form, and how it is bound to the hosts of a network. */
package org.backstop.core.traffic;
