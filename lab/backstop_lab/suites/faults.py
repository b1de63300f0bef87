"""Bad days for the controller, the switches and the links, with streams of all schemes running together.

BACKSTOP_FAULTS, a list of names with commas between, runs only those faults.
"""

import os

from .. import CheckFailed, Lab, LabError, Needs, check
from ..benchmark.contenders import SCHEMES
from ._faults import capacity, changes, controller, documents, links, neighbours, soak, switches
from ._faults.scene import Scene

NEEDS = Needs(apps=[*SCHEMES, "pcount"], driver="ovs")

_FAULTS = {
    "mistakes": controller.mistakes,
    "waiting": links.waiting,
    "control-connection": switches.control_connection,
    "reboot": switches.reboot,
    "full-table": switches.full_table,
    "refused-group": switches.refused_group,
    "flapping": links.flapping,
    "second-failure": links.second_failure,
    "moving-host": links.moving_host,
    "silent-bfd": links.silent_with_bfd,
    "silent": links.silent,
    "neighbours": neighbours.beside_other_apps,
    "thin-links": capacity.thin_links,
    "apps": controller.apps,
    "other-scheme": changes.other_scheme,
    "polled-routes": changes.polled_routes,
    "reinstall": changes.reinstall,
    "failed-upgrade": changes.failed_upgrade,
    "first-release": changes.first_release,
    "later-version": documents.later_version,
    "mistaken-document": documents.mistaken_document,
    "mistaken-file": documents.mistaken_file,
    "restart": controller.restart,
    "restart-installing": controller.restart_installing,
    "restart-failure": controller.restart_during_failure,
    "soak": soak.soak,
}
_LONG = ("failed-upgrade", "first-release", "mistaken-document", "mistaken-file")
"""These run with --full, or when they are named."""


def run(lab: Lab) -> None:
    chosen = [name for name in os.environ.get("BACKSTOP_FAULTS", "").split(",") if name]
    chosen = chosen or [name for name in _FAULTS if lab.full or name not in _LONG]
    for name in chosen:
        if name not in _FAULTS:
            raise LabError(f"BACKSTOP_FAULTS names {name!r}: choose from {', '.join(_FAULTS)}")
    scene = Scene(lab)
    failures = []
    for name in chosen:
        lab.say(f"fault: {name}")
        known = len(lab.figures)
        try:
            _FAULTS[name](scene)
            scene.check_whole(f"after {name}")
            lab.say("; ".join(["passed", *lab.figures[known:]]))
        except CheckFailed as failure:
            # One run should show all that is wrong, since starting a lab is slow.
            failures.append(f"{name}: {failure}")
            lab.say(f"FAILED {failures[-1]}")
            scene.reset()
    check(not failures, "\n".join(failures))
    lab.withdraw()
    lab.settle()
    scene.check_tables()
