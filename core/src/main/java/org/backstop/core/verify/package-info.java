/** Runs Programs against failures and says what arrives. It knows nothing of any scheme. */
package org.backstop.core.verify;
