"""The commands of the tutorial and the how-to pages that need real ONOS. `lab/test manual.checks` runs the others."""

import io
import shlex
import sys
from contextlib import ExitStack, chdir

from manual import pages
from manual.pages import Step
from manual.reader import Mismatch, Prompt, Reader

from .. import CheckFailed, Lab, Needs, check
from ..console import Console
from ..onos.rest import HTTP_PORT

IN_ALL = False
_NETWORK = "examples/substation.dot"
NEEDS = Needs(network=pages.ROOT / _NETWORK, onos_apps=["openflow"])

# Left alone, mn tunes the whole machine's kernel, and after an error kills every Mininet on it.
_MN = """
import runpy, shutil, mininet.clean, mininet.net
mininet.clean.cleanup = lambda: None
mininet.net.Mininet.inited = True
runpy.run_path(shutil.which("mn"), run_name="__main__")
"""


class _ReaderWithOnos(Reader):
    """The running lab stands in for the one that a page starts, and its ONOS for the reader's own."""

    def __init__(self, stack: ExitStack, lab: Lab) -> None:
        super().__init__(stack)
        self._lab = lab
        self._console = Console(lab)
        self._mininet: Prompt | None = None
        stack.enter_context(chdir(self.folder))

    def answer(self, step: Step) -> str:
        if step.prompt == pages.ONOS:
            return self._lab.onos.shell(step.command)
        if step.prompt == pages.LAB:
            output = io.StringIO()
            check(self._console.execute(step.command, output) == 0, f"`{step}` fails: {output.getvalue()}")
            return output.getvalue()
        if step.prompt == pages.MININET and self._mininet:
            return self._mininet.type(step.command).replace(pages.MININET, "")
        if step.command.startswith("sudo mn "):
            command = [sys.executable, "-u", "-c", _MN, *shlex.split(step.command)[2:]]
            self._mininet = Prompt(self.stack, command, self.folder, f"sh echo {Prompt.END}")
            return ""
        if "backstop lab" in step.command:
            check(step.command == f"sudo -E ./backstop lab {_NETWORK}", f"this lab cannot stand in for `{step}`")
            return ""
        return super().answer(step)

    def address(self) -> str:
        return f"{self._lab.onos.address}:{HTTP_PORT}"


def run(lab: Lab) -> None:
    # The tutorial is last, because ONOS remembers the switches that it brings.
    tutorial, *how_tos = pages.guides()
    failures = []
    for page in [*how_tos, tutorial]:
        steps = pages.steps(page.read_text(encoding="utf-8"))
        if any(step.needs_onos for step in steps):
            try:
                _follow(lab, steps)
            except (Mismatch, CheckFailed) as failure:
                failures.append(f"{page.name}: {failure}")
                lab.say(f"FAILED {failures[-1]}")
            lab.net.repair()
    check(not failures, "\n".join(failures))


def _follow(lab: Lab, steps: list[Step]) -> None:
    with ExitStack() as stack:
        reader = _ReaderWithOnos(stack, lab)
        for step in steps:
            if step.prompt != pages.DEMO and not step.command.startswith("./backstop demo"):
                lab.say(str(step))
                reader.follow(step)
