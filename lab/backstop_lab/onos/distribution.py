"""The ONOS in ONOS_HOME, which is only ever read, and working copies of it."""

import os
import shutil
from pathlib import Path
from typing import Iterable
from xml.etree import ElementTree

from ..checks import LabError
from .rest import PASSWORD, USER

BASE_APPS = ("drivers", "openflow-base", "lldpprovider", "hostprovider", "netcfghostprovider")
_SPARE_APPS = ("fwd", "proxyarp")


def app_name(name: str) -> str:
    """The full name of one of ONOS's own apps."""
    return name if name.startswith("org.") else f"org.onosproject.{name}"


def required_apps(descriptor: ElementTree.Element) -> list[str]:
    """The apps that an app.xml depends on."""
    return [name.strip() for name in descriptor.get("apps", "").split(",") if name.strip()]


class Distribution:
    """An unpacked ONOS."""

    def __init__(self) -> None:
        self.home = Path(os.environ.get("ONOS_HOME") or "/opt/onos").resolve()
        karaf = next(self.home.glob("apache-karaf-*/bin/karaf"), None)
        if karaf is None or not (self.home / "apps").is_dir():
            raise LabError(f"there is no ONOS in {self.home}: unpack ONOS 2.7.0 and set ONOS_HOME to its folder")
        if not (os.environ.get("JAVA_HOME") or shutil.which("java")):
            raise LabError("ONOS needs Java 11 or 17, and none was found: install it or set JAVA_HOME")
        self._karaf = karaf.parent.parent

    def has(self, app: str) -> bool:
        return (self.home / "apps" / app_name(app) / "app.xml").is_file()

    def copy(self, target: Path, active: Iterable[str]) -> Path:
        """Makes a fresh ONOS that will start these apps, and returns its Karaf folder.

        ONOS reads every app it finds at each start, so the others are left out, but for a few that suites switch on.
        """
        karaf = target / self._karaf.name
        used = {"data", "instances", "lock"}
        shutil.copytree(self._karaf, karaf, ignore=lambda folder, _: used if Path(folder) == self._karaf else ())
        (karaf / "data" / "log").mkdir(parents=True)
        (target / "config").mkdir()
        started = self._with_requirements(active)
        for app in started | self._with_requirements(filter(self.has, _SPARE_APPS)):
            shutil.copytree(self.home / "apps" / app, target / "apps" / app, ignore=shutil.ignore_patterns("active"))
            if app in started:
                (target / "apps" / app / "active").touch()
        roles = "group,admin,manager,viewer,systembundles,ssh,webconsole"
        users = f"{USER} = {PASSWORD},_g_:admingroup\n_g_\\:admingroup = {roles}\n"
        (karaf / "etc" / "users.properties").write_text(users)
        # Karaf runs these for every command sent over SSH, and they only serve someone at a terminal.
        for script in (karaf / "etc" / "shell.init.script", *karaf.glob("etc/scripts/*.script")):
            script.write_text("")
        return karaf

    def _with_requirements(self, apps: Iterable[str]) -> set[str]:
        found: set[str] = set()
        for app in map(app_name, apps):
            if not self.has(app):
                raise LabError(f"the ONOS in {self.home} lacks the app {app}: use a complete ONOS 2.7.0")
            descriptor = ElementTree.parse(self.home / "apps" / app / "app.xml").getroot()
            found |= {app} | self._with_requirements(required_apps(descriptor))
        return found
