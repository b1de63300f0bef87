"""Bad days for the controller, the switches and the links, with streams of all schemes running together.

BACKSTOP_FAULTS, a list of names with commas between, runs only those faults.
"""

import os

from .. import CheckFailed, Lab, LabError, Needs, check
from ..benchmark.contenders import SCHEMES
from ._faults import controller, links, neighbours, soak, switches
from ._faults.scene import Scene

NEEDS = Needs(apps=list(SCHEMES), driver="ovs")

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
    "apps": controller.apps,
    "restart": controller.restart,
    "restart-installing": controller.restart_installing,
    "restart-failure": controller.restart_during_failure,
    "soak": soak.soak,
}


def run(lab: Lab) -> None:
    chosen = [name for name in os.environ.get("BACKSTOP_FAULTS", "").split(",") if name] or list(_FAULTS)
    for name in chosen:
        if name not in _FAULTS:
            raise LabError(f"BACKSTOP_FAULTS names {name!r}: choose from {', '.join(_FAULTS)}")
    scene = Scene(lab)
    failures = []
    for name in chosen:
        lab.say(f"fault: {name}")
        try:
            _FAULTS[name](scene)
            scene.check_whole(f"after {name}")
        except CheckFailed as failure:
            # One run should show all that is wrong, since starting a lab is slow.
            failures.append(f"{name}: {failure}")
            lab.say(f"FAILED {failures[-1]}")
            scene.reset()
    check(not failures, "\n".join(failures))
    lab.withdraw()
    lab.settle()
    scene.check_tables()
