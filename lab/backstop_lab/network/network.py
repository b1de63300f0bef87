"""A Mininet network on the private Open vSwitch, and its failures."""

import array
import fcntl
import re
import socket
import struct
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Iterable, Iterator, Mapping, Sequence

from mininet.log import setLogLevel
from mininet.net import Mininet
from mininet.node import OVSSwitch

from ..checks import wait_until
from ..layout import DEFAULT_MTU, Cable, Host, Layout, Port, Switch
from ..system import network_of, run, set_sysctl
from .loss import Loss, make_sink
from .netlink import set_interfaces
from .ovs import OpenVSwitch

Element = Cable | Switch | str
"""Something that can fail. A string names a switch."""

_SIOCETHTOOL = 0x8946
_ETHTOOL_STXCSUM = 0x17
_QUIET_TURNS = 2


class Network:
    """The switches, cables and hosts of a layout. Switches keep their rules when they have no controller."""

    def __init__(self, layout: Layout, ovs: OpenVSwitch) -> None:
        self.layout = layout
        self.ovs = ovs
        self.failed: set[Cable | Switch] = set()
        self.silenced: set[Cable] = set()
        self.attachments = {host: host.port for host in layout.hosts}
        self.second_ports: dict[Host, Port] = {}
        self.link_mtu = self.host_mtu = DEFAULT_MTU
        setLogLevel("error")
        Mininet.inited = True  # Its init() would change settings of the whole machine.
        self.mininet: Any = Mininet(controller=None, switch=OVSSwitch, build=False)

    def start(self) -> None:
        net = self.mininet
        for switch in self.layout.switches:
            options = {"datapath": self.ovs.datapath, "protocols": "OpenFlow13", "failMode": "secure", "batch": True}
            net.addSwitch(switch.id, dpid=f"{switch.dpid:016x}", **options)
        for host in self.layout.hosts:
            net.addHost(host.id, ip=f"{host.ip}/8")
            with self.inside(host):
                set_sysctl("net/ipv6/conf/default/disable_ipv6", 1)
                # Nothing listens on the probes' ports, and the hosts should not answer them with errors.
                set_sysctl("net/ipv4/icmp_msgs_per_sec", 0)
                set_sysctl("net/ipv4/icmp_msgs_burst", 0)
            net.addLink(host.id, host.switch.id, 0, host.port.number, addr1=host.mac)
            with self.inside(host):
                _compute_checksums(host.interface)
        for cable in self.layout.cables:
            net.addLink(cable.src.switch.id, cable.dst.switch.id, cable.src.number, cable.dst.number)
        make_sink()
        net.start()
        self.ovs.deepen_port_queues()

    def close(self) -> None:
        """Ends the nodes' shells. Interfaces vanish with the namespace, far sooner than Mininet would delete them."""
        for node in self.mininet.values():
            node.terminate()

    def pid(self, host: Host) -> int:
        """A process in a host's network namespace."""
        return int(self.mininet[host.id].pid)

    @contextmanager
    def inside(self, host: Host) -> Iterator[None]:
        """Visits a host's network namespace."""
        with network_of(self.pid(host)):
            yield

    def on_host(self, host: str | Host, command: str) -> str:
        """Runs a shell command on a host and returns what it printed."""
        return str(self.mininet[self.layout.host(host).id].cmd(command))

    def set_mtu(self, links: int, hosts: int = DEFAULT_MTU) -> None:
        """Sets the MTU between switches, and that of the hosts and their ports."""
        if (links, hosts) == (self.link_mtu, self.host_mtu):
            return
        sizes = {port.interface: links for cable in self.layout.cables for port in cable.ends}
        sizes |= {host.port.interface: hosts for host in self.layout.hosts}
        run("ip", "-batch", "-", stdin="".join(f"link set {name} mtu {mtu}\n" for name, mtu in sizes.items()))
        for host in self.layout.hosts:
            with self.inside(host):
                run("ip", "link", "set", host.interface, "mtu", hosts)
        # Open vSwitch sizes its receive buffers by the MTU that it last heard of.
        wait_until(lambda: sizes.items() <= self.ovs.mtus().items(), "Open vSwitch to see the new MTUs")
        self.link_mtu, self.host_mtu = links, hosts

    def host_behind(self, router: Host, gateway: str, address: str) -> int:
        """A process on a host that has `router` as its router. The first call makes that host.

        The addresses have prefix lengths: the router's on the network between the two, and the new host's.
        """
        name = f"{router.id}lan"
        if name in self.mininet:
            return int(self.mininet[name].pid)
        node = self.mininet.addHost(name, ip=None)
        link = self.mininet.addLink(router.id, name)
        for pid, interface, own in ((self.pid(router), link.intf1.name, gateway), (node.pid, link.intf2.name, address)):
            with network_of(pid):
                run("ip", "address", "add", own, "dev", interface)
                _compute_checksums(interface)
        with self.inside(router):
            set_sysctl("net/ipv4/ip_forward", 1)
        with network_of(node.pid):
            run("ip", "route", "add", "default", "via", gateway.partition("/")[0])
        return int(node.pid)

    def fail(self, *elements: Element) -> None:
        """Lowers both ends of cables, and every cable and host link of switches, all at once."""
        self._change(self.failed | self._resolve(elements))

    def repair(self, *elements: Element) -> None:
        """Undoes `fail` for these elements, or for all. A cable stays down while one of its switches is."""
        self._change(self.failed - self._resolve(elements) if elements else set())

    @contextmanager
    def failing(self, *elements: Element) -> Iterator[None]:
        """Fails the elements for the length of a `with` block."""
        self.fail(*elements)
        try:
            yield
        finally:
            self.repair(*elements)

    def down_cables(self) -> set[Cable]:
        return {cable for cable in self.layout.cables if not self.failed.isdisjoint((cable, *cable.switches))}

    def reachable(self, source: Host) -> set[Host]:
        """The hosts to which a physical path leads from `source` now."""
        ports = [(host, port) for host, port in self._host_ports() if port.switch not in self.failed]
        gone = self.down_cables() | self.silenced
        switches = {s for host, port in ports if host == source for s in self.layout.connected(port.switch, gone)}
        return {host for host, port in ports if port.switch in switches}

    def lose(self, cable: Cable, percent: float, both_ways: bool = False) -> Loss:
        """Loses data packets at random from `cable.src` to `cable.dst`. LLDP and BFD pass."""
        return Loss(cable.ends if both_ways else [cable.src], percent, True, lambda: None)

    def silence(self, cable: Cable) -> Loss:
        """Loses everything in both directions while the carrier stays up."""
        self.silenced.add(cable)
        return Loss(cable.ends, 100, False, lambda: self.silenced.discard(cable))

    def bfd(self, cable: Cable, interval_ms: int | None = 100) -> None:
        """Runs BFD over a cable and waits until its session is up. None turns it off."""
        for port in cable.ends:
            if interval_ms is None:
                self.ovs.vsctl("clear", "interface", port.interface, "bfd")
            else:
                timers = (f"bfd:min_tx={interval_ms}", f"bfd:min_rx={interval_ms}")
                self.ovs.vsctl("set", "interface", port.interface, "bfd:enable=true", *timers)
        if interval_ms is not None:
            wait_until(
                lambda: all("Forwarding: true" in self.ovs.appctl("bfd/show", end.interface) for end in cable.ends),
                f"BFD to come up on {cable}",
            )

    def replug(self, host: Host, switch: Switch) -> Port:
        """Moves a host's cable to a free port of another switch."""
        target = host.port if switch == host.switch else self._free_port(switch)
        name = host.port.interface
        self.ovs.vsctl("del-port", name)
        self.ovs.vsctl("add-port", switch.id, name, "--", "set", "interface", name, f"ofport_request={target.number}")
        self.ovs.deepen_port_queues()
        self.attachments[host] = target
        return target

    def plug_second(self, host: Host, switch: Switch) -> str:
        """Gives a host a second plain interface with the same Ethernet address, and returns its name."""
        port, own = self._free_port(switch), f"{host.id}-eth9"
        name = port.interface
        run(
            "ip", "link", "add", name, "type", "veth", "peer", "name", own, "address", host.mac, "netns", self.pid(host)
        )
        run("ip", "link", "set", name, "up")
        with self.inside(host):
            run("ip", "link", "set", own, "up")
        self.ovs.vsctl("add-port", switch.id, name, "--", "set", "interface", name, f"ofport_request={port.number}")
        self.ovs.deepen_port_queues()
        self.second_ports[host] = port
        return own

    def set_controllers(self, targets: Mapping[Switch, Sequence[str]]) -> None:
        """Points switches at controllers such as tcp:127.0.0.1:6653. Replacing a controller keeps the rules."""
        command: list[str] = []
        for switch, addresses in targets.items():
            rows = [f"@{switch.id}c{index}" for index in range(len(addresses))]
            for row, address in zip(rows, addresses):
                command += ["--", f"--id={row}", "create", "controller", f'target="{address}"']
                command += ["max_backoff=1000", "inactivity_probe=60000", "connection_mode=out-of-band"]
            command += ["--", "set", "bridge", switch.id, f"controller={','.join(rows)}"]
        self.ovs.vsctl(*command)

    def flows(self, switch: str | Switch, counters: bool = False) -> list[str]:
        """The rules that a switch really holds, one a line in ovs-ofctl's words, sorted."""
        option = "--stats" if counters else "--no-stats"
        return _entries(self.ovs.ofctl("dump-flows", self.layout.switch(switch), option), "actions=")

    def groups(self, switch: str | Switch) -> list[str]:
        """The groups that a switch really holds, sorted."""
        return _entries(self.ovs.ofctl("dump-groups", self.layout.switch(switch)), "group_id=")

    def tables(self) -> dict[Switch, list[str]]:
        """Every switch's rules and groups, without counters, to compare before and after."""
        return {switch: self.flows(switch) + self.groups(switch) for switch in self.layout.switches}

    def wipe(self, switch: str | Switch) -> None:
        """Empties a switch's tables, as a reboot would."""
        for command in ("del-flows", "del-groups"):
            self.ovs.ofctl(command, self.layout.switch(switch))

    def limit_table(self, switch: str | Switch, table: int, rules: int | None) -> None:
        """Makes a table refuse rules beyond a number. None lifts the limit."""
        bridge = self.layout.switch(switch).id
        if rules is None:
            self.ovs.vsctl("remove", "bridge", bridge, "flow_tables", table)
        else:
            create = ("--", "--id=@t", "create", "flow_table", f"flow_limit={rules}", "overflow_policy=refuse")
            self.ovs.vsctl(*create, "--", "set", "bridge", bridge, f"flow_tables:{table}=@t")

    def wait_noticed(self, switches: Iterable[Switch]) -> None:
        """Waits until these switches see their ports as they are, and no cached decision is older than that."""
        down = {port for cable in self.down_cables() for port in cable.ends}
        for switch in switches:
            live = {cable.src.number: cable.src not in down for cable in self.layout.cables_at(switch)}
            wait_until(lambda: live.items() <= self._liveness(switch).items(), f"{switch} to see its ports", every=0.01)
        self.ovs.wait_turns(1)  # One more turn of the main loop hands the ports' state to the forwarding code.
        self.ovs.appctl("revalidator/purge")

    def is_quiet(self) -> bool:
        """Whether no packet moved during several turns of the switches' forwarding loop."""
        counters = Path("/proc/thread-self/net/dev")
        before = counters.read_text()
        self.ovs.wait_turns(_QUIET_TURNS)
        return counters.read_text() == before

    def _host_ports(self) -> list[tuple[Host, Port]]:
        return [*self.attachments.items(), *self.second_ports.items()]

    def _free_port(self, switch: Switch) -> Port:
        ports = [*(port for _, port in self._host_ports()), *(cable.src for cable in self.layout.cables_at(switch))]
        return Port(switch, 1 + max((port.number for port in ports if port.switch == switch), default=0))

    def _liveness(self, switch: Switch) -> dict[int, bool]:
        ports = re.findall(r"^ (\d+)\(.*\n.*\n\s+state:(.*)", self.ovs.ofctl("dump-ports-desc", switch), re.MULTILINE)
        return {int(number): "LIVE" in state for number, state in ports}

    def _resolve(self, elements: Iterable[Element]) -> set[Cable | Switch]:
        return {self.layout.switch(element) if isinstance(element, str) else element for element in elements}

    def _lowered(self) -> list[str]:
        # Lowering one end takes the carrier from both, so all first ends go before any second end.
        cables = sorted(self.down_cables(), key=self.layout.cables.index)
        hosts = [host.port.interface for host, port in self.attachments.items() if port.switch in self.failed]
        hosts += [port.interface for port in self.second_ports.values() if port.switch in self.failed]
        return [cable.src.interface for cable in cables] + hosts + [cable.dst.interface for cable in cables]

    def _change(self, failed: set[Cable | Switch]) -> None:
        before = self._lowered()
        self.failed = failed
        after = self._lowered()
        set_interfaces([name for name in after if name not in before], up=False)
        set_interfaces([name for name in before if name not in after], up=True)


def _entries(dump: str, marker: str) -> list[str]:
    return sorted(line.strip() for line in dump.splitlines() if marker in line)


def _compute_checksums(interface: str) -> None:
    """Turns off transmit checksum offload: the userspace datapath would pass on the unfinished checksums."""
    request = array.array("I", [_ETHTOOL_STXCSUM, 0])
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as handle:
        fcntl.ioctl(handle, _SIOCETHTOOL, struct.pack("16sP16x", interface.encode(), request.buffer_info()[0]))
