"""Installs .oar files, and checks that they really started: ONOS calls a broken app ACTIVE too."""

import io
import re
import zipfile
from graphlib import TopologicalSorter
from pathlib import Path
from typing import Iterable, Sequence
from xml.etree import ElementTree

from ..checks import CheckFailed, LabError, NotYet, wait_until
from .distribution import required_apps
from .node import Node


class App:
    """An .oar file: its name, what it needs, and the bundles and components that must come up."""

    def __init__(self, file: Path) -> None:
        self.file = file
        self.module = re.sub(r"^backstop-|-\d.*$", "", file.stem)
        self.bundles: dict[str, str] = {}
        """The version of each, by its symbolic name."""
        self.components: set[str] = set()
        try:
            with zipfile.ZipFile(file) as archive:
                descriptor = ElementTree.fromstring(archive.read("app.xml"))
                for entry in archive.namelist():
                    if entry.endswith(".jar"):
                        self._read_bundle(zipfile.ZipFile(io.BytesIO(archive.read(entry))))
        except (OSError, KeyError, zipfile.BadZipFile, ElementTree.ParseError) as error:
            raise LabError(f"{file} is not a usable ONOS app ({error}): build it again") from None
        self.name = descriptor.attrib["name"]
        self.features = descriptor.get("featuresRepo", self.name)
        self.requires = required_apps(descriptor)

    def is_called(self, name: str) -> bool:
        """Whether this is its module (app-pcount), its full name (org.backstop.pcount) or that name's end."""
        return name in (self.module, self.name, self.name.rpartition(".")[2])

    def _read_bundle(self, jar: zipfile.ZipFile) -> None:
        manifest = re.sub(r"\r?\n ", "", jar.read("META-INF/MANIFEST.MF").decode())
        headers = dict(re.findall(r"^Bundle-(SymbolicName|Version): ([^;\s]+)", manifest, re.MULTILINE))
        if "SymbolicName" in headers:
            self.bundles[headers["SymbolicName"]] = headers.get("Version", "0.0.0")
        for entry in jar.namelist():
            if re.fullmatch(r"OSGI-INF/[^/]+\.xml", entry):
                component = ElementTree.fromstring(jar.read(entry))
                if component.tag.endswith("component") and component.get("enabled") != "false":
                    self.components.add(component.attrib["name"])


def select(archives: Iterable[Path], names: Sequence[str] | None) -> list[App]:
    """The named apps, or all, with those they depend on, in an order in which they can be installed."""
    built = {app.name: app for app in map(App, archives)}
    wanted = list(built.values()) if names is None else [find(built.values(), name) for name in names]
    if names is None and not wanted:
        raise LabError("no .oar file was found: start the lab with `./backstop lab`, which builds them")
    graph = {}
    while wanted:
        app = wanted.pop()
        if app.name not in graph:
            graph[app.name] = [name for name in app.requires if not name.startswith("org.onosproject.")]
            wanted += [find(built.values(), name) for name in graph[app.name]]
    return [built[name] for name in TopologicalSorter(graph).static_order()]


def find(apps: Iterable[App], name: str) -> App:
    candidates = list(apps)
    for app in candidates:
        if app.is_called(name):
            return app
    known = ", ".join(app.module for app in candidates) or "none"
    raise LabError(f"there is no .oar file for {name} (found: {known}): `./backstop lab` builds them")


def install(app: App, node: Node) -> None:
    node.rest.post("applications?activate=true", app.file.read_bytes())


def uninstall(app: App, node: Node) -> None:
    """Removes an app and waits until its bundles are gone."""
    node.rest.delete(f"applications/{app.name}")
    wait_until(lambda: app.bundles.keys().isdisjoint(_bundle_states(node)), f"{app.name} to be removed")
    # ONOS keeps the features of an app that was active, and would run them in place of any lower version.
    if app.features in node.shell("feature:repo-list --no-format"):
        node.shell(f"feature:repo-remove {app.features}")


def wait_started(app: App, node: Node, timeout: float = 90) -> None:
    """Waits until all the app's bundles and components are active on a node."""

    def started() -> bool:
        states = _bundle_states(node)
        for bundle, version in app.bundles.items():
            if states.get(bundle) != f"Active in version {version}":
                raise NotYet(f"its bundle {bundle} is {states.get(bundle, 'not installed')}")
        for component in app.components:
            details = node.shell(f"scr:info {component} | cat")  # It prints only to a terminal or a pipe.
            if not re.search(r"^State: *(ACTIVE|SATISFIED)", details, re.MULTILINE):
                raise NotYet(f"its component {component} is not active: {' '.join(details.split())[-700:]}")
        return True

    try:
        wait_until(started, f"{app.name} to start on {node.id}", timeout, every=0.3)
    except CheckFailed as error:
        logged = [line[-900:] for line in node.log().splitlines() if re.search(r"\| ERROR \||Unable to ", line)]
        raise CheckFailed("\n".join([str(error), *logged[-4:]])) from None


def _bundle_states(node: Node) -> dict[str, str]:
    rows = (line.split("\t") for line in node.shell("bundle:list -s --no-format").splitlines())
    return {row[-1].strip(): f"{row[1].strip()} in version {row[3].strip()}" for row in rows if len(row) > 4}
