"""Commands for a running lab from another terminal, over a Unix socket in the lab's private folder."""

import json
import os
import shlex
import socket
import sys
import tempfile
import threading
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Callable, Iterator, Sequence, TextIO

from .checks import LabError
from .product import ROOT
from .session import FOLDER_PREFIX

_SOCKET = "control.sock"
_OWNER = "checkout"
_STATUS = "\0"
"""Starts the last line of an answer, which holds the exit status."""


@contextmanager
def serving(folder: Path, execute: Callable[[str, TextIO], int]) -> Iterator[None]:
    """Takes commands, one at a time, for the length of a `with` block."""

    def serve() -> None:
        while True:
            try:
                connection, _ = server.accept()
            except OSError:
                return
            with suppress(OSError, ValueError), connection, connection.makefile("w", buffering=1) as answer:
                with connection.makefile() as request:
                    line = json.loads(request.readline())
                answer.write(f"{_STATUS}{execute(line, answer)}\n")

    (folder / _OWNER).write_text(str(ROOT))
    with socket.socket(socket.AF_UNIX) as server:
        server.bind(str(folder / _SOCKET))
        server.listen()
        threading.Thread(target=serve, name="remote", daemon=True).start()
        try:
            yield
        finally:
            server.shutdown(socket.SHUT_RDWR)
            (folder / _SOCKET).unlink()


def attach(words: Sequence[str]) -> int:
    """Runs one command in the lab that was started from this checkout, or in the folder BACKSTOP_LAB."""
    if not words:
        raise LabError("--attach needs a command, such as `--attach help`")
    with socket.socket(socket.AF_UNIX) as connection:
        folder = Path(os.environ.get("BACKSTOP_LAB") or _only_lab())
        if connection.connect_ex(str(folder / _SOCKET)) != 0:
            raise LabError(f"no lab answers in {folder}: check BACKSTOP_LAB, and run as root")
        connection.sendall(json.dumps(words[0] if len(words) == 1 else shlex.join(words)).encode() + b"\n")
        with connection.makefile() as answer:
            for line in answer:
                text, last, status = line.partition(_STATUS)
                sys.stdout.write(text)
                sys.stdout.flush()
                if last:
                    return int(status)
    raise LabError("the lab ended before it answered")


def _only_lab() -> Path:
    found = []
    for folder in Path(tempfile.gettempdir()).glob(f"{FOLDER_PREFIX}*"):
        with suppress(OSError), socket.socket(socket.AF_UNIX) as probe:
            if folder.stat().st_uid == os.geteuid() and (folder / _OWNER).read_text() == str(ROOT):
                probe.connect(str(folder / _SOCKET))
                found.append(folder)
    if not found:
        raise LabError(f"no lab is running from {ROOT}: start one without --check, and attach as root")
    if len(found) > 1:
        raise LabError(f"several labs are running: set BACKSTOP_LAB to one of {', '.join(map(str, found))}")
    return found[0]
