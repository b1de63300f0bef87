"""What an operator has stored in ONOS outlasts core's activation, a restart and core's deactivation."""

import json
from typing import Any

from ... import check, wait_until
from ...lab import CORE
from .scene import FLOWS, TRAFFIC, WATCHES, Scene

_GROUPS = "org.onosproject.store.group.impl.DistributedGroupStore"
_BORROWED = ((FLOWS, "allowExtraneousRules"), (_GROUPS, "allowExtraneousGroups"), (FLOWS, "importExtraneousRules"))

Unusable = dict[str, tuple[dict[str, Any], str]]
"""By place in the network configuration, a document and a word that its warning must have."""


def later_version(scene: Scene) -> None:
    """Traffic of a later release, watches with a mistake, and two of ONOS's properties turned on."""
    unusable: Unusable = {
        TRAFFIC: (scene.lab.traffic() | {"version": 99}, "99"),
        WATCHES: ({"watches": [{"from": "*", "treshold": 0.01}]}, "treshold"),
    }
    _outlast(scene, unusable, own=(True, False, True))


def mistaken_document(scene: Scene) -> None:
    """The same the other way round."""
    unusable: Unusable = {
        TRAFFIC: (_mistaken(scene), "recievers"),
        WATCHES: ({"version": 99, "watches": []}, "watches"),
    }
    _outlast(scene, unusable, own=(False, True, False))


def mistaken_file(scene: Scene) -> None:
    """ONOS starts with a mistake in its network-cfg.json."""
    lab = scene.lab
    sound, mistaken = lab.traffic(), _mistaken(scene)
    file = lab.onos.karaf.parent / "config" / "network-cfg.json"
    before = scene.tables()
    with scene.losing_nothing("ONOS started with a mistaken network-cfg.json"):
        lab.onos.kill()
        file.write_text(json.dumps({"apps": {"org.backstop.core": {"traffic": mistaken}}}))
        try:
            scene.start_onos()
        finally:
            file.unlink()
        _check_kept(scene, {TRAFFIC: (mistaken, "recievers")})
        check(scene.tables() == before, "the switches did not keep their rules")
        lab.onos.rest.post(TRAFFIC, sound)
        lab.settle("PROTECTED")


def _mistaken(scene: Scene) -> dict[str, Any]:
    document = scene.lab.traffic()
    document["groups"].append({"name": "typo", "address": "239.8.0.2", "source": "a", "recievers": ["b"]})
    return document


def _outlast(scene: Scene, unusable: Unusable, own: tuple[bool, ...]) -> None:
    lab = scene.lab
    sound = {TRAFFIC: lab.traffic(), WATCHES: {"watches": []}}
    scene.deactivate_apps()
    _set_properties(scene, own)
    scene.activate_apps()
    scene.check_whole("with the operator's own properties")
    before = scene.tables()
    with scene.losing_nothing("unusable documents at an activation and a restart"):
        # As in an upgrade, so that there are rules to keep.
        lab.configure(upgrading=True)
        scene.deactivate_apps()
        for place, (document, _) in unusable.items():
            lab.onos.rest.post(place, document)
        scene.activate_apps()
        lab.configure(upgrading=False)
        _check_kept(scene, unusable)
        lab.onos.kill()
        scene.start_onos()
        _check_kept(scene, unusable)
        check(scene.tables() == before, "the switches did not keep their rules")
        for place, document in sound.items():
            lab.onos.rest.post(place, document)
        lab.settle("PROTECTED")
        wait_until(lambda: not lab.status()["warnings"], "the warnings to go")
        scene.check_tables()
    scene.deactivate_apps()
    wait_until(lambda: not any(scene.tables().values()), "a plain deactivation to remove every rule")
    found = tuple(lab.onos.rest.get("configuration")[component][name] == "true" for component, name in _BORROWED)
    check(found == own, f"the operator had set {[name for _, name in _BORROWED]} to {own}, and they are {found}")
    lab.figure(f"the operator's values {own} of ONOS's properties outlasted activation, a restart and deactivation")
    _set_properties(scene, (False,) * len(own))
    scene.activate_apps()


def _set_properties(scene: Scene, values: tuple[bool, ...]) -> None:
    check(CORE not in scene.lab.onos.rest.get("configuration"), "core is still active")
    for (component, name), value in zip(_BORROWED, values):
        scene.lab.onos.configure(component, **{name: value})


def _check_kept(scene: Scene, unusable: Unusable) -> None:
    """Each document is named in the status, refuses an edit, and is there as it was once core would have written."""
    lab = scene.lab
    wait_until(lambda: lab.status()["settled"], "core to have heard the switches")
    first, second = (switch.device for switch in lab.layout.switches[:2])
    edits = {TRAFFIC: f"backstop-group-add new 239.8.0.1 {first} {second}", WATCHES: f"backstop-watch {first} {second}"}
    for path, (document, cause) in unusable.items():
        place = path.removeprefix("network/configuration/")
        wait_until(
            lambda: any(place in line and cause in line for line in lab.status()["warnings"]),
            f"the status to name {place} and {cause!r}",
        )
        said = lab.onos.shell(edits[path], check=False)
        check(place in said and cause in said, f"the shell answers an edit of {place} with {said!r}")
        check(lab.onos.rest.get(path) == document, f"{place} has changed")
