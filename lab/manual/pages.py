"""Reads commands, links and headings from the manual's pages.

Each line of a block marked `sh` is a command. In any other block, a command follows a prompt, and the lines below it
are some of its output. There, `…` stands for any text, and the amount of white space does not matter.
"""

import re
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SHELL, DEMO, LAB, ONOS, MININET = "$", "sandbox>", "lab>", "onos>", "mininet>"

_BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
_REAL_NETWORK = re.compile(r"backstop (lab|install) |/onos/v1/|\bmn --")
_QUESTION = re.compile(r"backstop-(alarms|events|followed|links|members|status|stream)\b|curl -sS '?http")


@dataclass
class Step:
    """One command, with the lines of its output that the page shows."""

    prompt: str
    command: str
    shown: list[str] = field(default_factory=list)

    @property
    def needs_onos(self) -> bool:
        return self.prompt in (LAB, ONOS, MININET) or bool(_REAL_NETWORK.search(self.command))

    @property
    def only_asks(self) -> bool:
        """Whether it changes nothing, so that a reader would repeat it until Backstop has caught up."""
        return bool(_QUESTION.match(self.command))

    def missing_from(self, output: str) -> list[str]:
        """The shown lines that the output lacks."""
        lines = ["".join(line.split()) for line in output.splitlines()]
        patterns = {line: ".*".join(map(re.escape, "".join(line.split()).split("…"))) for line in self.shown}
        return [line for line, pattern in patterns.items() if not any(re.fullmatch(pattern, got) for got in lines)]

    def __str__(self) -> str:
        return f"{self.prompt} {self.command}"


def all_pages() -> list[Path]:
    return [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def guides() -> list[Path]:
    """The pages whose commands are run."""
    return [ROOT / "docs" / "tutorial.md", *sorted((ROOT / "docs" / "how-to").glob("*.md"))]


def steps(text: str) -> list[Step]:
    found: list[Step] = []
    for language, body in _BLOCK.findall(text):
        lines = body.replace("\\\n", "").splitlines()
        if language == "sh":
            found += [Step(SHELL, line) for line in lines if line.strip()]
        elif lines and lines[0].split(" ")[0] in (SHELL, DEMO, LAB, ONOS, MININET):
            prompt = lines[0].split(" ")[0]
            for line in lines:
                if line.startswith(f"{prompt} "):
                    found.append(Step(prompt, line.removeprefix(f"{prompt} ")))
                elif line.strip():
                    found[-1].shown.append(line)
    return found


def broken_links(page: Path) -> list[str]:
    """The relative links whose file or heading does not exist."""
    broken = []
    for link in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", _prose(page)):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in _anchors(target)):
            broken.append(link)
    return broken


def _prose(page: Path) -> str:
    return _BLOCK.sub("", page.read_text(encoding="utf-8"))


def _anchors(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.+)$", _prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}
