"""Switches that lose the controller, their rules, or the will to take more."""

import socket
import struct
import threading
from contextlib import contextmanager, suppress
from typing import Iterator

from ... import Stream, Switch, check, wait_until
from ...onos.node import OPENFLOW_PORT
from .scene import Scene

_HEADER = struct.Struct("!BBHI")
_GROUP_MOD = 15
_GROUP_TYPE_AT = 10
_NO_SUCH_TYPE = 99


def _from(scene: Scene, switch: Switch, scheme: str) -> Stream:
    """A new stream that needs a rule on that switch."""
    hosts = scene.lab.layout.hosts
    source = hosts.index(scene.lab.layout.host(switch))
    return scene.stream(90, scheme, [hosts[(source + step) % len(hosts)] for step in (0, 3, 6)])


def control_connection(scene: Scene) -> None:
    """The switch goes on forwarding, so nothing is rerouted. A change that needs it waits for it."""
    lab = scene.lab
    switch = scene.busiest_cable().src.switch
    new = _from(scene, switch, scene.schemes[0])
    with scene.losing_nothing(f"{switch} without its control connection"):
        before = scene.tables()
        lab.controller.disconnect(switch)
        wait_until(lambda: any(switch.name in line for line in lab.status()["warnings"]), "the status to warn")
        lab.declare(new)
        scene.wait_blocked(switch, "no control connection")
        check(not lab.status()["links"], f"links are called unhealthy: {lab.status()['links']}")
        check(scene.tables() == before, "the tables changed although the new Program could not be installed")
        lab.controller.connect(switch)
        lab.settle("PROTECTED")
    lab.burst(new, count=10).check_clean("the stream that had waited")
    lab.withdraw(new)


def reboot(scene: Scene) -> None:
    """It comes back with empty tables, once without its links having been seen to fail and once with."""
    lab = scene.lab
    switch = scene.busiest_cable().src.switch
    for links_fail in (False, True):
        with scene.sending() as probe:
            if links_fail:
                lab.net.fail(switch)
            lab.controller.disconnect(switch)
            lab.net.wipe(switch)
            if links_fail:
                lab.settle()
                probe.wait_flowing()
                lab.net.repair()
            lab.controller.connect(switch)
            probe.wait_flowing(timeout=60)
            scene.check_tables()
        probe.report().check_clean(f"{switch} rebooted", allow_loss=True)
        lab.settle("PROTECTED")
    lab.figure(f"{switch} rebooted empty and was refilled")


def full_table(scene: Scene) -> None:
    """The last good Program stays, and the new one goes in once there is room."""
    lab = scene.lab
    switch = scene.busiest_cable().src.switch
    new = _from(scene, switch, scene.schemes[0])
    with scene.losing_nothing(f"{switch} with a full table"):
        before = scene.tables()
        lab.net.limit_table(
            switch, 0, sum("table=" not in rule or "table=0," in rule for rule in lab.net.flows(switch))
        )
        lab.declare(new)
        lab.figure("status: " + scene.wait_blocked(switch, "table may be full"))
        wait_until(lambda: scene.tables() == before, "the half-written Program to be taken back")
        lab.net.limit_table(switch, 0, None)
        lab.settle("PROTECTED")
    lab.burst(new, count=10).check_clean("the stream that had not fitted")
    lab.withdraw(new)


def refused_group(scene: Scene) -> None:
    """Open vSwitch has no limit on groups, so on their way to it they are given a type that it does not know."""
    lab = scene.lab
    switch = scene.busiest_cable().src.switch
    extras = scene.extras(28)
    with scene.losing_nothing(f"{switch} refusing groups"), _spoiling_groups() as (port, spoil):
        lab.controller.disconnect(switch)
        lab.net.set_controllers({switch: [f"tcp:127.0.0.1:{port}"]})
        lab.controller.cut_off.discard(switch)
        wait_until(lambda: not lab.status()["warnings"], f"{switch} to connect through the relay")
        lab.settle("PROTECTED")
        spoil.set()
        lab.declare(*extras)
        lab.figure("status: " + scene.wait_blocked(switch, "group"))
        spoil.clear()
        lab.settle("PROTECTED")
        lab.controller.connect(switch)
    lab.burst(*extras, count=5, rate=50).check_clean("the streams whose groups had been refused")
    lab.withdraw(*extras)


@contextmanager
def _spoiling_groups() -> Iterator[tuple[int, threading.Event]]:
    """A relay to ONOS for one connection. While the event is set, it spoils every request to add a group."""
    spoil = threading.Event()
    ends: list[socket.socket] = []

    def copy(source: socket.socket, sink: socket.socket) -> None:
        with suppress(OSError), source.makefile("rb") as stream:
            while len(head := stream.read(_HEADER.size)) == _HEADER.size:
                _, kind, length, _ = _HEADER.unpack(head)
                message = bytearray(head + stream.read(length - _HEADER.size))
                if spoil.is_set() and kind == _GROUP_MOD and message[8:10] == b"\0\0":
                    message[_GROUP_TYPE_AT] = _NO_SUCH_TYPE
                sink.sendall(message)

    def serve(listener: socket.socket) -> None:
        with suppress(OSError):
            ends.extend((listener.accept()[0], socket.create_connection(("127.0.0.1", OPENFLOW_PORT))))
            threading.Thread(target=copy, args=ends[::-1], daemon=True).start()
            copy(*ends)

    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=serve, args=[server], daemon=True).start()
        try:
            yield server.getsockname()[1], spoil
        finally:
            for end in ends:
                with suppress(OSError):
                    end.shutdown(socket.SHUT_RDWR)
                end.close()
