"""Real ONOS, Mininet and Open vSwitch for Backstop's acceptance suites. Suites import what they need from here."""

from .checks import CheckFailed, LabError, check, wait_until
from .lab import Lab, Needs
from .layout import Cable, Host, Layout, Switch
from .traffic.probe import Probe
from .traffic.report import Reception, Report
from .traffic.stream import Stream

__all__ = [
    "Cable",
    "CheckFailed",
    "Host",
    "Lab",
    "LabError",
    "Layout",
    "Needs",
    "Probe",
    "Reception",
    "Report",
    "Stream",
    "Switch",
    "check",
    "wait_until",
]
