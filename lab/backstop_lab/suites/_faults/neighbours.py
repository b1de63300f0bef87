"""Backstop beside ONOS's own forwarding apps."""

from ... import Host, check, wait_until
from .scene import RATE, Scene

_APPS = ("org.onosproject.proxyarp", "org.onosproject.fwd")


def beside_other_apps(scene: Scene) -> None:
    """fwd, proxyarp and an intent carry their own traffic, Backstop carries its own, and a failure troubles neither."""
    lab = scene.lab
    demands = [stream for stream in scene.streams if not stream.is_group] or scene.streams
    source, target = demands[0].source, demands[0].receivers[0]
    theirs = lab.demand("by-intent", source, target, 6999)

    def pings(a: Host, b: Host) -> bool:
        return " 0% packet loss" in lab.net.on_host(a, f"ping -n -c 2 -i 0.2 -W 1 {b.ip}")

    with scene.losing_nothing("beside fwd, proxyarp and an intent"):
        for app in _APPS:
            lab.onos.activate(app)
        lab.intents.add(theirs)
        # The same two hosts as one of Backstop's streams, so only the match keeps the three apart.
        wait_until(lambda: pings(source, target), f"{source} to resolve and ping {target}")
        lab.burst(theirs).check_clean("the intent")
        intents = lab.intents.states()
        extras = scene.extras(4)
        lab.declare(*extras)
        lab.settle("PROTECTED")
        lab.withdraw(*extras)
        lab.settle("PROTECTED")
        check(lab.intents.states() == intents, "Backstop's edits changed an intent")
        lab.burst(theirs).check_clean("the intent after Backstop's edits")
    with lab.send(*scene.streams, theirs, rate=RATE) as probe:
        lab.outage(probe, lab.intents.route(theirs)[0]).check_clean("a failure beside other apps", allow_loss=True)
        lab.settle()
        wait_until(lambda: pings(source, target), f"{source} to ping {target} after the failure")
    lab.net.repair()
    lab.intents.clear()
    for app in _APPS:
        lab.onos.deactivate(app)
