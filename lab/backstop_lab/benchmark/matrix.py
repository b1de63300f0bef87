"""Which cases the command line asks a benchmark for."""

import itertools

from ..checks import LabError
from ..lab import Lab, Needs
from .contenders import SINGLE_COPY

ON_NSFNET = Needs(apps=SINGLE_COPY, stock_jvm=True)
"""Benchmarks with these needs run in one lab when they are named together."""


def chosen(lab: Lab, available: list[str]) -> list[str]:
    """The contenders of --schemes, or all."""
    for name in lab.options.scheme or []:
        if name not in available:
            raise LabError(f"there is no contender {name!r}: choose from {', '.join(available)}")
    return lab.options.scheme or available


def failures_by_count(lab: Lab, in_full: int) -> dict[int, int]:
    """How many failures a case has, by its number of streams."""
    counts = lab.options.streams or ([1, 50, 500] if lab.full else [1])
    failures = lab.options.failures or [in_full if lab.full else 3]
    if len(failures) not in (1, len(counts)):
        raise LabError(f"--failures takes one number, or one for each of the {len(counts)} numbers of streams")
    return dict(zip(counts, itertools.cycle(failures)))


def apply_settings(lab: Lab) -> None:
    """Gives each --set to those of Backstop's components that have such a property."""
    configured = {name: keys for name, keys in lab.onos.rest.get("configuration").items() if "backstop" in name}
    for setting in lab.options.set:
        key, _, value = setting.partition("=")
        owners = [component for component, keys in configured.items() if key in keys]
        if not owners:
            known = sorted({key for keys in configured.values() for key in keys})
            raise LabError(f"--set {setting}: no app has that property; there are {', '.join(known)}")
        for component in owners:
            lab.onos.configure(component, **{key: value})
