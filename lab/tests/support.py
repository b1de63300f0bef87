"""A three-switch ring with rules written for the tests."""

import json
import tempfile
import unittest
from pathlib import Path
from typing import Any

from backstop_lab import Lab, LabError, Needs
from backstop_lab.options import parse
from backstop_lab.session import running_lab
from backstop_lab.system import private_network, require_tools

RING: dict[str, Any] = {
    "switches": [{"id": f"s{n}", "name": name} for n, name in enumerate(["A", "B", "C"], 1)],
    "links": [
        {"src": "s1", "srcPort": 2, "dst": "s2", "dstPort": 2},
        {"src": "s1", "srcPort": 3, "dst": "s3", "dstPort": 2},
        {"src": "s3", "srcPort": 3, "dst": "s2", "dstPort": 3},
    ],
    "hosts": [
        {"id": f"h{n}", "switch": f"s{n}", "port": 1, "ip": f"10.0.0.{n}", "mac": f"02:00:00:00:00:0{n}"}
        for n in (1, 2, 3)
    ],
}

# From A to B directly, or round by C.
GROUPS = {"s1": "group_id=1,type=ff,bucket=watch_port:2,output:2,bucket=watch_port:3,output:3", "s2": "", "s3": ""}
FLOWS = {"s1": "ip,in_port=1,actions=group:1", "s2": "ip,actions=output:1", "s3": "ip,in_port=2,actions=output:3"}


def skip_unless_labs_can_run() -> None:
    try:
        require_tools()
        with private_network():
            pass
    except LabError as error:
        print(f"Skipping the tests that move packets: {error}")
        raise unittest.SkipTest(str(error)) from None


class RingTest(unittest.TestCase):
    """Shares one lab without ONOS among a class's tests, and resets it for each."""

    lab: Lab

    @classmethod
    def setUpClass(cls) -> None:
        skip_unless_labs_can_run()
        file = Path(cls.enterClassContext(tempfile.TemporaryDirectory()), "ring.json")
        file.write_text(json.dumps(RING))
        cls.lab = cls.enterClassContext(running_lab(Needs(nodes=0, network=file), parse([])))

    def setUp(self) -> None:
        self.lab.net.repair()
        self.lab.net.set_mtu(1500)
        for switch in self.lab.layout.switches:
            self.lab.net.wipe(switch)
            self.lab.net.ovs.ofctl("add-groups", switch, "-", stdin=GROUPS[switch.id])
            self.add_flow(switch.id, FLOWS[switch.id])
        self.stream = self.lab.demand("a-b", "A", "B")
        self.direct = self.lab.layout.cable("A", "B")

    def add_flow(self, switch: str, flow: str) -> None:
        """Adds a rule, or replaces the one with the same match."""
        self.lab.net.ovs.ofctl("add-flow", self.lab.layout.switch(switch), flow)
        self.lab.net.wait_noticed(self.lab.layout.switches)
