"""Real ONOS: its processes, its shell and REST API, its applications and its intents."""
