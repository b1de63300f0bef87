"""Finds the rest of Backstop, in a checkout or in the packaged archive."""

import json
import os
import subprocess
from pathlib import Path

from .checks import CheckFailed, LabError
from .layout import Layout

LAB = Path(__file__).resolve().parent.parent
ROOT = LAB.parent
DEFAULT_NETWORK = ROOT / "examples" / "nsfnet.gml"
_NO_HISTORY = 3
FIRST_RELEASE_LABEL_BYTES = 12
"""Release 1.0.0 pushes up to three MPLS labels, and would lose packets of full size."""


def backstop(*arguments: object) -> str:
    """Runs the `backstop` command and returns its standard output."""
    launcher = os.environ.get("BACKSTOP") or str(ROOT / "backstop")
    try:
        done = subprocess.run([launcher, *map(str, arguments)], capture_output=True, text=True)
    except OSError as error:
        raise LabError(f"cannot run {launcher} ({error.strerror}): set BACKSTOP to the launcher's path") from None
    if done.returncode != 0:
        kind = CheckFailed if done.returncode == 1 else LabError
        raise kind(f"backstop {arguments[0]}: {(done.stderr + done.stdout).strip()[-2000:]}")
    return done.stdout


def read_layout(file: Path) -> Layout:
    """Reads any network file that Backstop can, or a ready layout such as an export's network.json."""
    if not file.is_file():
        raise LabError(f"{file}: no such network file")
    if file.suffix == ".json":
        try:
            return Layout(json.loads(file.read_text()))
        except (ValueError, KeyError, TypeError):
            pass  # Some other kind of JSON, which the workbench reads or explains.
    return Layout(json.loads(backstop("inspect", file, "--layout")))


def schemes() -> list[str]:
    """The names of Backstop's schemes."""
    return [scheme["name"] for scheme in json.loads(backstop("schemes", "--json"))["schemes"]]


def app_archives() -> list[Path]:
    """Backstop's .oar files."""
    listed = os.environ.get("BACKSTOP_APPS")
    if listed:
        return [Path(path) for path in listed.split(":") if path]
    return sorted([*ROOT.glob("*/target/backstop-*.oar"), *ROOT.glob("apps/*.oar")])


def first_release() -> list[Path]:
    """The .oar files of release 1.0.0, which are built from git's history once. Without that history, none."""
    script = ROOT / ".ci" / "release"
    built = subprocess.run([script], capture_output=True, text=True) if script.exists() else None
    if built is None or built.returncode == _NO_HISTORY:
        return []
    if built.returncode != 0:
        raise CheckFailed(f"release 1.0.0 does not build: {built.stderr[-2000:]}")
    return sorted(Path(built.stdout.strip()).glob("*.oar"))
