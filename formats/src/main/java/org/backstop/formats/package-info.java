/** Backstop's file formats, as a library that needs only core. */
package org.backstop.formats;
