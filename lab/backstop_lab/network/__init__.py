"""The emulated network: Open vSwitch, Mininet, and the ways to break them."""
