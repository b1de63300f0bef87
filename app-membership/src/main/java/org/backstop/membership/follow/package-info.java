/** Translates ONOS's multicast routes and intents into streams, or says why one cannot be. */
package org.backstop.membership.follow;
