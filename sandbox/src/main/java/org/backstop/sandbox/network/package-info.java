/** A simulated network: the verifier's switch model with counters, failures, loss and a steady flow of packets. */
package org.backstop.sandbox.network;
