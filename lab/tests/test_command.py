"""lab/run as a user meets it: errors, and what is left afterwards."""

import json
import os
import signal
import socket
import subprocess
import sys
import tempfile
import time
import unittest
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from io import StringIO
from pathlib import Path
from typing import Iterator
from unittest.mock import Mock, patch

from backstop_lab import Lab, Needs, check, main, product, suites, wait_until
from backstop_lab.options import parse

from .support import RING, skip_unless_labs_can_run

IDLE_LAB = """
import sys, time
from backstop_lab import Needs, main, suites
idle = suites.Suite("idle", lambda lab: print("up", flush=True) or time.sleep(600), Needs(nodes=0), True)
suites.select = lambda _: [idle]
sys.exit(main.main([sys.argv[1], "--check", "idle"]))
"""


class CommandTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.ring = self.folder / "ring.json"
        self.ring.write_text(json.dumps(RING))
        self.environment = os.environ | {"TMPDIR": str(self.folder), "ONOS_HOME": str(self.folder), "BACKSTOP_LAB": ""}

    def refused(self, *arguments: object) -> str:
        command = [product.LAB / "run", *map(str, arguments)]
        done = subprocess.run(list(map(str, command)), env=self.environment, capture_output=True, text=True)
        self.assertEqual(2, done.returncode, done.stderr)
        self.assertNotIn("Traceback", done.stderr)
        self.assertEqual([self.ring], list(self.folder.iterdir()))
        return done.stderr

    def test_every_suite_loads(self) -> None:
        self.assertIn("agreement", [suite.name for suite in suites.select(["all"])])

    def test_an_unknown_suite_lists_the_known(self) -> None:
        self.assertRegex(self.refused("--check", "agreement,nope"), "no suite 'nope'.*agreement")

    def test_bad_numbers_are_named(self) -> None:
        self.assertIn("'0' is not a whole number from 1 to 7", self.refused("--nodes", 0))

    def test_attaching_needs_a_lab(self) -> None:
        self.assertIn("no lab is running", self.refused("--attach", "net"))

    def test_missing_things_are_named(self) -> None:
        skip_unless_labs_can_run()
        self.assertIn("set ONOS_HOME", self.refused(self.ring))
        self.assertIn("no such network file", self.refused(self.folder / "absent.gml"))

    def test_nothing_outlives_a_signal(self) -> None:
        skip_unless_labs_can_run()
        interfaces = socket.if_nameindex()
        for number in (signal.SIGTERM, signal.SIGKILL):
            command = [sys.executable, "-B", "-c", IDLE_LAB, str(self.ring)]
            with subprocess.Popen(command, cwd=product.LAB, env=self.environment, stdout=subprocess.PIPE) as lab:
                self.addCleanup(lab.kill)
                assert lab.stdout
                self.assertEqual(b"up\n", lab.stdout.readline())
                self.assertEqual(interfaces, socket.if_nameindex())
                self.assertTrue(self.descendants(lab.pid))
                lab.send_signal(number)
            wait_until(lambda: not self.descendants(lab.pid), "the lab's processes to end", timeout=20)
            if number == signal.SIGTERM:
                self.assertEqual([self.ring], list(self.folder.iterdir()))

    def descendants(self, pid: int) -> list[str]:
        """The processes that inherited this test's folder, other than the lab itself."""
        found = []
        for process in Path("/proc").glob("[0-9]*"):
            try:
                if f"TMPDIR={self.folder}\0".encode() in (process / "environ").read_bytes():
                    found.append(process.name)
            except OSError:
                continue
        return [name for name in found if name != str(pid)]


class SharedLabTest(unittest.TestCase):
    def test_only_a_benchmark_that_passed_hands_on_its_lab(self) -> None:
        steps: list[str] = []

        @contextmanager
        def running_lab(*_: object) -> Iterator[Mock]:
            steps.append("start")
            try:
                yield Mock()
            finally:
                steps.append("stop")

        def suite(name: str, in_all: bool = False, needs: Needs = Needs()) -> suites.Suite:
            def run(lab: Lab) -> None:
                steps.append(name)
                check(name != "failing", "as it should")

            return suites.Suite(name, run, needs, in_all)

        chosen = [suite("a"), suite("failing"), suite("b"), suite("other", needs=Needs(nodes=3))]
        chosen += [suite("c", in_all=True), suite("d", in_all=True)]
        with patch.object(main, "running_lab", running_lab), redirect_stdout(StringIO()), redirect_stderr(StringIO()):
            self.assertEqual(1, main._check(chosen, parse([])))
        self.assertEqual("start a failing stop start b stop start other stop start c stop start d stop".split(), steps)


class RelayTest(unittest.TestCase):
    def test_it_passes_everything_in_order_and_never_early(self) -> None:
        server = self.enterContext(socket.create_server(("127.0.0.1", 0)))
        front = self.enterContext(socket.create_server(("127.0.0.1", 0)))
        command = [sys.executable, product.LAB / "backstop_lab" / "relay.py", front.fileno(), *server.getsockname(), 50]
        relay = self.enterContext(subprocess.Popen(list(map(str, command)), pass_fds=[front.fileno()]))
        self.addCleanup(relay.kill)
        client = self.enterContext(socket.create_connection(front.getsockname(), timeout=30))
        far = self.enterContext(server.accept()[0])
        for sender, receiver in ((client, far), (far, client)):
            began = time.monotonic()
            for byte in range(100):
                sender.send(bytes([byte]))
            self.assertEqual(bytes(range(100)), self.enterContext(receiver.makefile("rb")).read(100))
            self.assertGreaterEqual(time.monotonic() - began, 0.05)
