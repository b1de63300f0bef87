/** Capacity-aware crankback detours: the scheme, and the component that registers it in ONOS. */
package org.backstop.detour;
