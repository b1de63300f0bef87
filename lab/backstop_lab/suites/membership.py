"""Groups that hosts join with their own sockets, and ONOS's own routes and intents, protected without a declaration."""

from .. import Lab, Needs, check
from ._membership import following, joins, limits
from ._membership.scene import Scene

NEEDS = Needs(apps=["membership", "frr-multicast", "disaster-resilience"])


def run(lab: Lab) -> None:
    logged = len(lab.onos.log())
    parts = [joins.each_version, joins.on_a_vlan, joins.churn, limits.too_many_and_too_fast, limits.no_room]
    parts.append(following.route_and_intent)
    for part in parts + ([joins.ageing, joins.restart] if lab.full else []):
        with Scene(lab) as scene:
            part(scene)
    errors = lab.onos.errors(logged)
    check(not errors, f"Backstop logged errors: {errors[:3]}")
