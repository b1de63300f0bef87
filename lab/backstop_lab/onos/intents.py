"""ONOS's own recovery, to compare with: streams carried by intents."""

import socket
from typing import Any, Iterable

from ..checks import NotYet, wait_until
from ..layout import Cable, Host
from ..network.network import Network
from ..traffic.stream import DEFAULT_UDP_PORT, Stream
from .controller import Controller

APP = "org.onosproject.cli"

# No command or REST call of ONOS 2.7 sets the protection constraint, so this shell function uses the Java API.
_PROTECT = """
lookup = { $.context getService ($.context getServiceReference $1) }
intents = lookup org.onosproject.net.intent.IntentService
owner = (lookup org.onosproject.core.CoreService) getAppId org.onosproject.cli
loader = ($intents getClass) getClassLoader
net = { $loader loadClass org.onosproject.net.$1 }
packet = { $loader loadClass org.onlab.packet.$1 }
point = { new (net FilteredConnectPoint) ((net ConnectPoint) deviceConnectPoint $1) }
protect = {
  match = (net flow.DefaultTrafficSelector) builder
  $match matchEthType 2048
  $match matchIPProtocol 17
  $match matchIPSrc ((packet IpPrefix) valueOf $4)
  $match matchIPDst ((packet IpPrefix) valueOf $5)
  $match matchUdpDst ((packet TpPort) tpPort $6)
  intent = (net intent.PointToPointIntent) builder
  $intent appId $owner
  $intent key ((net intent.Key) of $1 $owner)
  $intent priority 200
  $intent selector ($match build)
  $intent filteredIngressPoint (point $2)
  $intent filteredEgressPoint (point $3)
  $intent constraints [((net intent.constraint.ProtectionConstraint) protection)]
  $intents submit ($intent build)
}
"""


class Intents:
    """Point-to-point intents for demands, and single-point-to-multipoint intents for groups.

    An intent stays on its new path after a repair. `refresh` sends it back to a shortest one.
    """

    def __init__(self, controller: Controller, network: Network) -> None:
        self._controller = controller
        self._network = network

    def add(self, *streams: Stream) -> None:
        """Installs an intent for each stream and waits for them. Do not also declare these streams to Backstop."""
        for stream in streams:
            self._controller.node.rest.post("intents", self._intent(stream))
        self.wait_installed(streams)

    def add_protected(self, *streams: Stream) -> None:
        """Installs point-to-point intents with ONOS's protection constraint, and waits for them."""
        for first in range(0, len(streams), 100):
            calls = [
                f"protect {s.name} {self._port(s.source)} {self._port(s.receivers[0])} "
                f"{s.source.ip}/32 {s.address}/32 {s.udp_port or DEFAULT_UDP_PORT}"
                for s in streams[first : first + 100]
            ]
            self._controller.node.shell("\n".join([_PROTECT, *calls]))
        self.wait_installed(streams, timeout=60 + len(streams))

    def remove(self, *streams: Stream) -> None:
        """Withdraws and purges the streams' intents."""
        for stream in streams:
            self._controller.node.rest.delete(f"intents/{APP}/{stream.name}")
        wait_until(lambda: {s.name for s in streams}.isdisjoint(self.states()), "intents to be withdrawn")

    def clear(self) -> None:
        """Withdraws and purges all intents, which is far quicker than one by one."""

        def gone() -> bool:
            if self.states():
                self._controller.node.shell(f"remove-intent --purge {APP}", timeout=120)
            return not self.states()

        wait_until(gone, "all intents to be withdrawn", timeout=120)

    def refresh(self, *streams: Stream) -> None:
        self.remove(*streams)
        self.add(*streams)

    def route(self, stream: Stream) -> list[Cable]:
        """The cables that a stream's intent uses now, in no particular order."""
        cables = []
        for flows in self._controller.node.rest.get(f"intents/relatedflows/{APP}/{stream.name}")["paths"]:
            for flow in flows:
                ports = {step["port"] for step in flow["treatment"]["instructions"] if step["type"] == "OUTPUT"}
                cables += [c for c in self._network.layout.cables_at(flow["deviceId"]) if str(c.src.number) in ports]
        return cables

    def states(self) -> dict[str, str]:
        """The state of each intent, by the name of its stream."""
        return {
            intent["key"]: intent.get("state", "") for intent in self._controller.node.rest.get("intents")["intents"]
        }

    def wait_graph(self) -> None:
        """Waits until the graph in which ONOS seeks paths has as many links as are up. It lags behind the links."""
        net = self._network
        links = 2 * (len(net.layout.cables) - len(net.down_cables() | net.silenced))
        wait_until(lambda: self._controller.node.rest.get("topology")["links"] == links, "ONOS's graph", every=0.02)

    def wait_installed(self, streams: Iterable[Stream], timeout: float = 60) -> None:
        names = [stream.name for stream in streams]

        def installed() -> bool:
            states = self.states()
            late = [name for name in names if states.get(name) != "INSTALLED"]
            if late:
                raise NotYet(f"{len(late)} are not, such as {late[0]}: {states.get(late[0], 'unknown')}")
            return True

        wait_until(installed, "intents to be installed", timeout)

    def _port(self, host: Host) -> str:
        return str(self._network.attachments[host])

    def _intent(self, stream: Stream) -> dict[str, Any]:
        source, *receivers = (
            dict(zip(("device", "port"), self._port(host).split("/"))) for host in (stream.source, *stream.receivers)
        )
        return {
            "type": "SinglePointToMultiPointIntent" if stream.is_group else "PointToPointIntent",
            "appId": APP,
            "key": stream.name,
            "priority": 200,
            "selector": {"criteria": criteria(stream)},
            "ingressPoint": source,
            "egressPoint": receivers if stream.is_group else receivers[0],
        }


def criteria(stream: Stream) -> list[dict[str, Any]]:
    """The selector for exactly a stream's packets, in the REST API's words."""
    return [
        {"type": "ETH_TYPE", "ethType": "0x800"},
        {"type": "IPV4_SRC", "ip": f"{stream.source.ip}/32"},
        {"type": "IPV4_DST", "ip": f"{stream.address}/32"},
        {"type": "IP_PROTO", "protocol": socket.IPPROTO_UDP},
        {"type": "UDP_DST", "udpPort": stream.udp_port or DEFAULT_UDP_PORT},
    ]
