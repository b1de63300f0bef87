"""A benchmark: the share of frr-multicast's rules that one far link's failure rewrites, and what planning afresh does.

It counts in the switches' own tables, so a busy machine does not change its figures.
"""

import random
from collections import Counter
from statistics import mean

from .. import Cable, Lab, Needs, Stream, Switch, product
from ..benchmark import output
from ..benchmark.tables import Tables

IN_ALL = False
_SCHEME = "frr-multicast"
NEEDS = Needs(apps=[_SCHEME], network=product.LAB / "networks" / "grid.dot")

_GROUPS, _RECEIVERS = 40, 16
_RATE = 5
_HEADINGS = ("step", "rules before", "written", "share", "removed", "new group entries", "mean hops")


def run(lab: Lab) -> None:
    file = output.results_folder(lab) / "rewrites.md"
    draw = random.Random(lab.options.seed)
    source, *others = lab.layout.hosts
    groups = [
        lab.group(
            f"g{n}", f"239.1.0.{n + 1}", source, draw.sample(others, min(_RECEIVERS, len(others))), scheme=_SCHEME
        )
        for n in range(_GROUPS)
    ]
    own_rules = len(Tables.read(lab.net).rules)
    lab.declare(*groups)
    lab.settle()
    cable, hit = _far_link(lab, groups)
    rows: list[list[str]] = []

    def record(step: str, before: Tables) -> Tables:
        after = Tables.read(lab.net)
        rules, written = len(before.rules) - own_rules, after.written_since(before)
        removed, new_groups = len(before.rules.keys() - after.rules.keys()), len(after.groups - before.groups)
        cells = (step, rules, written, f"{written / rules:.1%}", removed, new_groups, f"{_mean_hops(lab, groups):.2f}")
        rows.append(list(map(str, cells)))
        file.write_text(output.markdown(_HEADINGS, rows) + "\n")
        return after

    try:
        tables = Tables.read(lab.net)
        lab.say(f"{cable} fails under {hit} groups")
        lab.net.fail(cable)
        lab.settle()
        tables = record(f"{cable} fails under {hit} groups", tables)
        with lab.send(*groups, rate=_RATE) as probe:
            probe.wait_flowing()
            lab.onos.shell("backstop-replan")
            lab.settle()
            probe.wait_flowing()
        record("`backstop-replan`", tables)
    finally:
        lab.figure(output.markdown(_HEADINGS, rows))
    probe.report().check_clean("planning afresh")
    lab.figure(f"planning afresh lost none of {sum(r.sent for r in probe.report().receptions)} deliveries")
    lab.net.repair()
    lab.withdraw()
    lab.settle()


def _far_link(lab: Lab, groups: list[Stream]) -> tuple[Cable, int]:
    """Of the links by which trees reach their deepest switch, the one under most groups, and their number."""
    users: Counter[Cable] = Counter()
    depths: dict[Cable, int] = {}
    for group in groups:
        route = lab.route(group)
        users.update(route)
        depths |= {cable: _hops(route, cable.dst.switch) for cable in route}
    cable = max(users, key=lambda cable: (depths[cable], users[cable]))
    return cable, users[cable]


def _mean_hops(lab: Lab, groups: list[Stream]) -> float:
    routes = {group: lab.route(group) for group in groups}
    return mean(_hops(routes[group], receiver.switch) for group in groups for receiver in group.receivers)


def _hops(tree: list[Cable], switch: Switch) -> int:
    return next((1 + _hops(tree, cable.src.switch) for cable in tree if cable.dst.switch == switch), 0)
