"""Types a page's commands as a reader would, and holds the answers against the page."""

import os
import re
import shlex
import subprocess
import tempfile
import threading
import time
from contextlib import ExitStack
from pathlib import Path
from typing import Sequence

from .pages import DEMO, ROOT, SHELL, Step

PATIENCE_S = 300
_USUAL_ADDRESS = "127.0.0.1:8181"


class Mismatch(AssertionError):
    """A command does not do what the page says."""


class Prompt:
    """A program that takes commands on its input. `marker` is a harmless one whose answer holds `END`."""

    END = "end-of-answer"

    def __init__(self, stack: ExitStack, command: Sequence[str], folder: Path, marker: str) -> None:
        self._marker = marker
        self._process = subprocess.Popen(
            command, cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
        )
        stack.enter_context(self._process)
        stack.callback(self._process.kill)
        self.greeting = self.type("")

    def type(self, line: str) -> str:
        """Returns all that the program printed in answer."""
        assert self._process.stdin and self._process.stdout
        watchdog = threading.Timer(PATIENCE_S, self._process.kill)
        watchdog.start()
        try:
            print(line, *([] if line == "exit" else [self._marker]), sep="\n", file=self._process.stdin, flush=True)
            answer = ""
            for printed in self._process.stdout:
                if self.END in printed:
                    return answer
                answer += printed
            if line != "exit" or self._process.wait() != 0:
                raise Mismatch(f"{self._process.args!r} ended or hung at {line!r}:\n{answer}")
            return answer
        finally:
            watchdog.cancel()


class Reader:
    """Works in an empty folder that has only `backstop` and the examples. What it starts ends with `stack`."""

    def __init__(self, stack: ExitStack) -> None:
        self.stack = stack
        self.folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="backstop-manual-")))
        for name in ("backstop", "examples"):
            (self.folder / name).symlink_to(ROOT / name)
        self._demo: Prompt | None = None

    def follow(self, step: Step) -> None:
        deadline = time.monotonic() + (60 if step.only_asks else 0)
        while missing := step.missing_from(output := self.answer(step)):
            if time.monotonic() >= deadline:
                raise Mismatch(f"`{step}` does not print {missing}, but:\n{output}")
            time.sleep(0.2)
        if re.search(r"^(Error|error|\*\*\* Unknown command)", output, re.MULTILINE):
            raise Mismatch(f"`{step}` is refused:\n{output}")

    def answer(self, step: Step) -> str:
        if step.prompt == SHELL and step.command.startswith("./backstop demo"):
            # Any free port, since the usual one may be somebody's ONOS.
            command = [*shlex.split(step.command, comments=True), "--port", "0"]
            self._demo = Prompt(self.stack, command, self.folder, Prompt.END)
            return self._demo.greeting
        if step.prompt == SHELL:
            return self._run(step)
        if step.prompt == DEMO and self._demo:
            return self._demo.type(step.command)
        raise Mismatch(f"the page has started nothing that takes `{step}`")

    def address(self) -> str:
        """Where the server is that the page calls at ONOS's usual address."""
        found = self._demo and re.search(r"Dashboard: http://([^/\s]+)", self._demo.greeting)
        if not found:
            raise Mismatch(f"the page calls {_USUAL_ADDRESS} without having started the demo")
        return found[1]

    def _run(self, step: Step) -> str:
        done = subprocess.run(
            ["bash", "-o", "pipefail", "-c", re.sub(re.escape(_USUAL_ADDRESS), lambda _: self.address(), step.command)],
            cwd=self.folder,
            env=os.environ | {"no_proxy": "*"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=PATIENCE_S,
        )
        if done.returncode != (1 if any(line.startswith("FAILED") for line in step.shown) else 0):
            raise Mismatch(f"`{step}` ends with status {done.returncode}:\n{done.stdout}")
        return done.stdout
