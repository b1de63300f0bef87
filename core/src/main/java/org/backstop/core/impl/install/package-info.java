/** The only code that writes to switches. */
package org.backstop.core.impl.install;
