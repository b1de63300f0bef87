"""ONOS's shell, over one lasting SSH connection."""

import logging
import re
import socket
import threading

import paramiko

from ..checks import NotYet
from .rest import PASSWORD, USER

_SSH_PORT = 8101
_COLOURS = re.compile(r"\x1b\[[0-9;]*m")

logging.getLogger("paramiko").addHandler(logging.NullHandler())


class Shell:
    """Runs commands on one node, and connects again after that node has restarted."""

    def __init__(self, address: str) -> None:
        self._address = address
        self._transport: paramiko.Transport | None = None
        self._lock = threading.Lock()

    def run(self, command: str, timeout: float) -> tuple[int, str]:
        """The command's exit status, and its output and errors together."""
        try:
            with self._connected().open_session(timeout=timeout) as channel:
                channel.settimeout(timeout)
                channel.set_combine_stderr(True)
                channel.exec_command(command)
                output = b"".join(iter(lambda: channel.recv(1 << 16), b"")).decode(errors="replace")
                return channel.recv_exit_status(), _COLOURS.sub("", output).replace("\r\n", "\n")
        except (OSError, EOFError, paramiko.SSHException) as error:
            self.close()
            raise NotYet(f"the shell of ONOS at {self._address} did not answer `{command}`: {error!r}") from None

    def close(self) -> None:
        if self._transport:
            self._transport.close()

    def _connected(self) -> paramiko.Transport:
        with self._lock:
            if not (self._transport and self._transport.is_authenticated()):
                connection = socket.create_connection((self._address, _SSH_PORT), timeout=10)
                connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                self._transport = paramiko.Transport(connection)
                self._transport.connect(username=USER, password=PASSWORD)
            return self._transport
