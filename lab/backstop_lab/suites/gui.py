"""The REST API behind ONOS's login, and the dashboard and the overlay in a browser during real failures."""

import json
import os
import re
import shutil
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Callable

from .. import Lab, Needs, check, wait_until
from ..checks import LabError
from ..layout import Cable
from ..onos.rest import PASSWORD, USER
from ..product import ROOT

NEEDS = Needs(apps=["frr-multicast", "pcount", "gui"], onos_apps=["gui"])

_PAGE = "/onos/backstop/"
_API = _PAGE + "v1"
_MODULE = ROOT / "web-gui"
_RATE = 50
_NAME = "<img src=x onerror=alert(1)>/1"


def run(lab: Lab) -> None:
    _require_browser()
    rest = lab.onos.rest
    wait_until(lambda: rest.get(f"{_API}/status"), "the REST API")
    _check_login(lab)

    lab.configure(holdDownMs=1000)
    hosts = lab.layout.hosts
    stream = lab.group("pmu", "239.1.0.7", hosts[0], [hosts[4], hosts[9]], scheme="frr-multicast")
    marked_up = lab.group(_NAME, "239.1.0.8", hosts[1], [hosts[2]], scheme="frr-multicast")
    for each in (stream, marked_up):
        rest.post(f"{_API}/streams", each.declaration())
    lab.settle("PROTECTED")

    # Packets are sent only while they are needed, to leave the processors to the browser.
    with _browser(lab) as browser:

        def shown(name: str, down: Sequence[Cable] = (), lossy: Sequence[Cable] = (), **more: str) -> None:
            route = lab.route(stream)
            check(not set(route) & {*down, *lossy}, f"{name}: the route has not moved")
            links = {"route": _keys(route), "down": _keys(down), "lossy": _keys(lossy)}
            browser({"name": name, "stream": stream.name, **links, **more})
            lab.say(f"{name}: the dashboard and the overlay show the route")

        def check_route_carries() -> None:
            route = lab.route(stream)
            with lab.send(stream, rate=_RATE) as sent:
                check(all(stream in sent.crossing(hop) for hop in route), "part of the route shown has no packets")

        cable = lab.route(stream)[0]
        shown("healthy", whatIf=_keys([cable])[0])
        check(not lab.status()["links"] and cable in lab.route(stream), "a what-if touched the network")
        check_route_carries()

        lab.net.fail(cable)
        wait_until(lambda: lab.status()["links"], "the failure to be reported")
        lab.settle()
        shown("failure", down=[cable])
        check_route_carries()
        lab.net.repair()
        wait_until(lambda: not lab.status()["links"], "the repair to hold")
        lab.settle("PROTECTED")
        shown("repaired")

        cable = lab.route(stream)[-1]
        lab.configure("org.onosproject.provider.of.flow.impl.OpenFlowRuleProvider", flowPollFrequency=1)
        lab.onos.shell(f"backstop-watch {cable.src.switch.device} {cable.dst.switch.device}")
        with lab.net.lose(cable, 30), lab.send(stream, rate=_RATE):
            wait_until(lambda: [link for link in lab.status()["links"] if link["state"] == "LOSSY"], "a loss alarm")
            lab.settle()
            shown("loss", lossy=[cable])

    _check_metrics(lab)
    rest.delete(f"{_API}/streams/%3Cimg%20src%3Dx%20onerror%3Dalert(1)%3E%2F1")
    check(len(lab.traffic()["groups"]) == 1, "DELETE left the stream in the traffic document")
    _check_deactivation(lab)
    check(not lab.onos.errors(), f"errors in the log: {lab.onos.errors()[:3]}")
    lab.figure("the dashboard and the overlay followed a link failure, its repair and a lossy link")


def _keys(cables: Sequence[Cable]) -> list[str]:
    return sorted({"-".join(sorted(map(str, cable.ends))) for cable in cables})


def _require_browser() -> None:
    if not shutil.which("node") or not (_MODULE / "node_modules" / "playwright-core").is_dir():
        # The lab's network has no way out, so it cannot fetch them itself.
        raise LabError("the suite gui needs a checkout, Node.js and Chromium; then run web-gui/install-tools once")


@contextmanager
def _browser(lab: Lab) -> Iterator[Callable[[dict[str, object]], None]]:
    """Gives a function that waits until both pages show something. Their pictures go to the lab's results."""
    watcher = lab.processes.start(
        "browser",
        ["node", _MODULE / "src/test/browser/onos-watcher.js", lab.onos.rest.url, USER, PASSWORD],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, "SCREENSHOTS": str(lab.options.out / "gui")},
    )
    assert watcher.stdin and watcher.stdout
    requests, answers = watcher.stdin, watcher.stdout

    def expect(expected: dict[str, object]) -> None:
        requests.write(json.dumps(expected).encode() + b"\n")
        requests.flush()
        problem = json.loads(answers.readline() or '"the browser ended; see browser.out among the logs"')
        check(problem is None, f"{expected['name']}: {problem}")

    # The end of its input closes the browser.
    with requests:
        yield expect


def _check_login(lab: Lab) -> None:
    """Tries every route that ONOS's API docs list for Backstop; a unit test holds that list to the code."""
    rest = lab.onos.rest
    check("Backstop" in rest.get("docs/apis")["apis"], "ONOS's API docs do not list Backstop")
    paths = rest.get(f"docs/apis{_API}/swagger.json")["paths"]
    routes = [(method.upper(), _API + path.replace("{name}", "x")) for path in paths for method in paths[path]]
    for method, path in routes + [("GET", _PAGE + file) for file in ("", "js/main.js", "lib/d3.js")]:
        body: object = {} if method == "POST" else None
        status = rest.request(method, path, body, login=False).status
        check(status == 401, f"{method} {path} without a login gave {status}")
        if "/simulation" in path:
            status = rest.request(method, path, body).status
            check(status == 404, f"{method} {path} gave {status} on a real network")
    lab.figure(f"all {len(routes)} routes and the page refuse a request without a login")


def _check_metrics(lab: Lab) -> None:
    text = lab.onos.rest.request("GET", f"{_API}/metrics").text
    for series in ("backstop_reprotection_seconds_count", "backstop_link_packets_lost_total"):
        check(re.search(rf"^{series}\{{.*\}} [1-9]", text, re.MULTILINE), f"the metrics have no {series} above 0")


def _check_deactivation(lab: Lab) -> None:
    for app in ("org.backstop.pcount", "org.backstop.frr-multicast", "org.onosproject.gui"):
        lab.onos.deactivate(app)

    def carries_on() -> bool:
        overview = lab.onos.rest.get(f"{_API}/overview?stream=pmu")
        return not overview["schemes"] and not overview["tables"] and overview["stream"]["state"] == "WAITING"

    wait_until(carries_on, "the API to carry on without the scheme, pcount and ONOS's GUI")
    check(lab.onos.rest.request("GET", _PAGE).status == 200, "the dashboard needs ONOS's GUI")
