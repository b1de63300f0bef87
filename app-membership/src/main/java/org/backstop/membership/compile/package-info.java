/** The rules that bring reports and first packets to the controller, and keep the rest away. */
package org.backstop.membership.compile;
