"""The command line."""

import argparse
from pathlib import Path
from typing import Callable, Sequence, TypeVar

from .layout import DEFAULT_MTU

T = TypeVar("T")


class Options(argparse.Namespace):
    """The parsed command line. Suites that have options of their own read them from here."""

    file: Path | None
    check: list[str] | None
    list_suites: bool
    nodes: int
    full: bool
    driver: str | None
    link_mtu: int
    keep: bool
    out: Path
    apps: list[str] | None
    onos_apps: list[str]
    port: int | None
    attach: list[str] | None
    scheme: list[str] | None
    set: list[str]
    traffic: Path | None
    random: int | None
    seed: int
    all_pairs: bool
    link_pairs: int | None
    streams: list[int] | None
    delays: list[int] | None
    kinds: list[str] | None
    failures: list[int] | None
    rate: int


def parse(arguments: Sequence[str], suites: Sequence[str] = ()) -> Options:
    parser = argparse.ArgumentParser(
        prog="backstop lab",
        description="Runs the ONOS in ONOS_HOME with Backstop's apps on a Mininet network. Needs root.",
        epilog="Lists are separated by commas. Exit status: 0 fine, 1 a promise does not hold, 2 bad input.",
    )
    names, positive = _list_of(str), _whole(1)
    add = parser.add_argument
    add("file", nargs="?", type=Path, metavar="FILE", help="network file (default: NSFNET, or the suite's own)")
    add("--check", type=names, metavar="SUITES", help=f"run suites and stop: {', '.join([*suites, 'all'])}")
    add("--list", action="store_true", dest="list_suites", help="list the suites of `all` with their ONOS nodes")
    add("--full", action="store_true", help="run the long form of the suites")
    add("--nodes", type=_whole(1, 7), default=1, metavar="N", help="ONOS nodes; a cluster needs ATOMIX_HOME")
    add("--driver", metavar="NAME", help="ONOS driver for the switches, such as ovs")
    mtu = _whole(DEFAULT_MTU, 9216)
    add("--link-mtu", type=mtu, default=DEFAULT_MTU, metavar="BYTES", help="MTU between switches, and core's linkMtu")
    add("--out", type=Path, default=Path("lab-results"), metavar="DIR", help="folder for CSV files and plots")
    add("--keep", action="store_true", help="keep the logs even if all goes well")

    add = parser.add_argument_group("without --check").add_argument
    add("--apps", type=names, metavar="APPS", help="Backstop apps to install (default: all)")
    add("--onos-apps", type=names, default=[], metavar="APPS", help="ONOS apps to start as well, such as gui")
    add("--port", type=_whole(0, 65535), help="offer ONOS's web pages on this loopback port (0: any free one)")
    add("--attach", nargs=argparse.REMAINDER, help="give the rest of the line to the prompt of a running lab")

    add = parser.add_argument_group("for --check agreement, outage and reprotection").add_argument
    add("--scheme", "--schemes", type=names, metavar="SCHEMES", help="what to check or measure, or all")
    add("--set", action="append", default=[], metavar="KEY=VALUE", help="a setting of the scheme")

    traffic = parser.add_argument_group("for --check agreement")
    add = traffic.add_mutually_exclusive_group().add_argument
    add("--traffic", type=Path, metavar="FILE", help="declared traffic")
    add("--random", type=positive, metavar="N", help="N IPv4 streams (default: a stream of every kind)")
    add("--all-pairs", action="store_true", help="a demand between every two switches")
    traffic.add_argument("--seed", type=int, default=1, metavar="S", help="seed for all that is drawn")
    traffic.add_argument("--link-pairs", type=positive, metavar="N", help="also fail N pairs of links")

    add = parser.add_argument_group(
        "for --check outage; reprotection takes --streams and --failures, and receive-rate --rate"
    ).add_argument
    add("--streams", type=_list_of(_whole(1, 5000)), metavar="COUNTS", help="streams of each contender")
    add("--delays", type=_list_of(_whole(0, 200)), metavar="MS", help="one-way delays to the controller")
    add("--kinds", type=_list_of(_kind), metavar="KINDS", help="what fails: link, switch, silent")
    add("--failures", type=_list_of(positive), metavar="N", help="failures a case: one number, or one for each count")
    add("--rate", type=_whole(10, 10000), default=1000, metavar="N", help="packets a second on a timed stream")
    return parser.parse_args(arguments, Options())


def _list_of(item: Callable[[str], T]) -> Callable[[str], list[T]]:
    return lambda text: [item(word.strip()) for word in text.split(",")]


def _whole(least: int, most: int = 1_000_000) -> Callable[[str], int]:
    def convert(text: str) -> int:
        if not (text.isdecimal() and least <= int(text) <= most):
            raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from {least} to {most}")
        return int(text)

    return convert


def _kind(text: str) -> str:
    if text not in ("link", "switch", "silent"):
        raise argparse.ArgumentTypeError(f"{text!r} is none of link, switch and silent")
    return text
