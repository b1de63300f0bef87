"""What an operator would tell ONOS about the network."""

from typing import Any

from ..layout import Cable, Host, Layout, Port, Switch


def describe(layout: Layout, driver: str | None) -> dict[str, Any]:
    """The network configuration for names, positions, link properties and hosts."""
    return {
        "devices": {switch.device: {"basic": _device(switch, driver)} for switch in layout.switches},
        "links": {
            f"{link.src}-{link.dst}": {"basic": _link(link)}
            for cable in layout.cables
            for link in (cable, cable.reversed())
            if cable.properties
        },
        "hosts": {key: entry for host in layout.hosts for key, entry in host_at(host, host.port).items()},
    }


def host_at(host: Host, *ports: Port) -> dict[str, Any]:
    """The entry under "hosts" that puts a host on a port, or on two."""
    locations = list(map(str, ports))
    return {f"{host.mac.upper()}/None": {"basic": {"name": host.id, "ips": [host.ip], "locations": locations}}}


def _device(switch: Switch, driver: str | None) -> dict[str, Any]:
    basic: dict[str, Any] = {"name": switch.name, **switch.position}
    if switch.position:
        basic["locType"] = "geo" if "latitude" in switch.position else "grid"
    if driver:
        basic["driver"] = driver
    return basic


def _link(cable: Cable) -> dict[str, Any]:
    basic: dict[str, Any] = {}
    if "metric" in cable.properties:
        basic["metric"] = cable.properties["metric"]
    if "latencyMs" in cable.properties:
        basic["latency"] = round(cable.properties["latencyMs"] * 1e6)
    if "mbps" in cable.properties:
        basic["bandwidth"] = round(cable.properties["mbps"])
    return basic
