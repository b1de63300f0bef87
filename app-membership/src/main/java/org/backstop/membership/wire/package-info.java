/** IGMP and MLD as bytes. The two protocols differ only here. */
package org.backstop.membership.wire;
