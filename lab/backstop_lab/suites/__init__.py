"""The acceptance suites, one a file: `--check frr-multicast` runs frr_multicast.py.

A suite has a function `run(lab: Lab) -> None`, and may state its `NEEDS`. Files and packages whose names start with an
underscore are helpers. `IN_ALL = False` marks a benchmark, which `--check all` leaves out.
"""

import importlib
import pkgutil
import sys
from dataclasses import dataclass
from typing import Callable, Sequence

from ..checks import LabError
from ..lab import Lab, Needs


@dataclass(frozen=True)
class Suite:
    name: str
    run: Callable[[Lab], None]
    needs: Needs
    in_all: bool

    def hands_lab_to(self, following: "Suite") -> bool:
        """A benchmark that passed leaves its lab to the next, if that needs the same. Other suites start afresh."""
        return not self.in_all and not following.in_all and self.needs == following.needs


def names() -> list[str]:
    modules = (module.name for module in pkgutil.iter_modules(__path__))
    return sorted(name.replace("_", "-") for name in modules if not name.startswith("_"))


def load(name: str) -> Suite:
    """Reads a suite from its file as it is now."""
    importlib.invalidate_caches()
    if name not in names():
        raise LabError(f"there is no suite {name!r}: choose from {', '.join(names())} or all")
    qualified = f"{__name__}.{name.replace('-', '_')}"
    sys.modules.pop(qualified, None)
    module = importlib.import_module(qualified)
    return Suite(name, module.run, getattr(module, "NEEDS", Needs()), getattr(module, "IN_ALL", True))


def select(wanted: Sequence[str]) -> list[Suite]:
    """The named suites in order, each once, with `all` spelt out."""
    chosen: dict[str, Suite] = {}
    for name in wanted:
        found = [suite for suite in map(load, names()) if suite.in_all] if name == "all" else [load(name)]
        chosen |= {suite.name: suite for suite in found}
    return list(chosen.values())
