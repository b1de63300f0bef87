/** What Backstop says to people: errors, names and tables. */
package org.backstop.core.text;
