"""A traffic document with every kind of stream that Backstop carries, for any network."""

import itertools
import random
from typing import Any

from ..layout import Layout

_GROUPS: dict[str, dict[str, Any]] = {
    "ipv4": {"address": "239.1.0.1"},
    "ipv4-port": {"address": "239.1.0.2", "udpPort": 5004, "dscp": 34},
    "ipv4-routed": {"address": "232.1.0.3", "sourcePrefix": "192.168.0.0/16", "vlan": 100},
    "ipv6": {"address": "ff3e::8000:1", "sourcePrefix": "fd00::/64"},
    "ipv6-port": {"address": "ff3e::8000:2", "sourcePrefix": "fd00::/64", "udpPort": 5004},
    "goose": {"address": "01:0c:cd:01:00:01", "ethType": "goose", "vlan": 0},
    "sampled-values": {"address": "01:0c:cd:04:00:01", "ethType": "sv", "vlan": 7},
    # Two clocks send to one address, and each must reach its own receivers only.
    "ptp-a": {"address": "01:1b:19:00:00:00", "ethType": "ptp"},
    "ptp-b": {"address": "01:1b:19:00:00:00", "ethType": "ptp"},
}
_DEMANDS: dict[str, dict[str, Any]] = {
    "hosts": {},
    "udp": {"udpPort": 5001},
    "tcp": {"tcpPort": 2404, "bothWays": True},
    "voice": {"protocol": 17, "dscp": 46},
    "vlan-7": {"vlan": 7},
    "vlan-0": {"vlan": 0},
    "routed": {"sourcePrefix": "192.168.1.0/24", "destinationPrefix": "192.168.5.0/24", "bothWays": True},
    "routed-ipv6": {"sourcePrefix": "fd00:1::/64", "destinationPrefix": "fd00:5::/64", "udpPort": 4712},
}


def every_kind(layout: Layout, seed: int) -> dict[str, Any]:
    """Each group goes to half of the hosts, so that the others can show a stray copy.

    Each demand has two hosts of its own, so that none overlap; a network of fewer than five hosts gets fewer.
    """
    draw = random.Random(seed)
    hosts = draw.sample([host.ip for host in layout.hosts], len(layout.hosts))
    groups = []
    for (name, keys), source in zip(_GROUPS.items(), itertools.cycle(hosts)):
        receivers = draw.sample([host for host in hosts if host != source], len(hosts) // 2)
        groups.append({"name": name, "source": source, "receivers": receivers} | keys)
    pairs = list(itertools.combinations(hosts, 2))
    draw.shuffle(pairs)
    demands = [{"name": name, "from": a, "to": b} | keys for (name, keys), (a, b) in zip(_DEMANDS.items(), pairs)]
    return {"groups": groups, "demands": demands}
