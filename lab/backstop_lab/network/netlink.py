"""Raises and lowers many interfaces in one system call, so that a failure has one moment."""

import os
import socket
import struct
from typing import Sequence

from ..checks import LabError

_RTM_SETLINK = 19
_REQUEST_WITH_ACK = 0x5
_IFF_UP = 0x1
_REQUEST = struct.Struct("=IHHII" "BxHiII")
_ACK_ERROR = struct.Struct("=16xi")
_BATCH = 100  # The acknowledgements of one batch must fit the socket's buffer.


def set_interfaces(names: Sequence[str], up: bool) -> None:
    """Sets the administrative state of the interfaces, in the order given."""
    requests = [
        _REQUEST.pack(
            _REQUEST.size, _RTM_SETLINK, _REQUEST_WITH_ACK, 0, 0, 0, 0, socket.if_nametoindex(name), up, _IFF_UP
        )
        for name in names
    ]
    with socket.socket(socket.AF_NETLINK, socket.SOCK_RAW, socket.NETLINK_ROUTE) as kernel:
        for first in range(0, len(names), _BATCH):
            kernel.send(b"".join(requests[first : first + _BATCH]))
            for name in names[first : first + _BATCH]:
                (error,) = _ACK_ERROR.unpack_from(kernel.recv(4096))
                if error:
                    raise LabError(f"cannot set {name} {'up' if up else 'down'}: {os.strerror(-error)}")
