"""Tests of the lab itself. None needs ONOS."""
