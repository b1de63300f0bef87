/** Live-live: every packet travels twice, on ways that no single failure cuts both of. */
package org.backstop.live;
