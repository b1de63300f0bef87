"""`lab/run`: runs suites, or offers a prompt."""

import os
import signal
import sys
import time
import traceback
from contextlib import ExitStack
from itertools import zip_longest
from typing import Sequence

from . import console, product, remote, suites
from .checks import CheckFailed, LabError
from .lab import Lab
from .options import Options, parse
from .session import running_lab


def main(arguments: Sequence[str]) -> int:
    """Returns the exit status."""
    options = parse(arguments, suites.names())
    os.environ["PATH"] = os.environ.get("PATH", os.defpath) + ":/usr/sbin:/sbin"
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN:  # Respect nohup.
            signal.signal(number, lambda received, _: sys.exit(128 + received))
    try:
        if options.attach is not None:
            return remote.attach(options.attach)
        if options.list_suites:
            print("\n".join(f"{suite.name} {suite.needs.nodes}" for suite in suites.select(["all"])))
            return 0
        if options.scheme == ["all"]:
            options.scheme = product.schemes()
        if options.check:
            return _check(suites.select(options.check), options)
        console.interact(options)
        return 0
    except (LabError, CheckFailed) as error:
        print(f"lab: {error}", file=sys.stderr)
        return 2 if isinstance(error, LabError) else 1
    except KeyboardInterrupt:
        return 128 + signal.SIGINT


def _check(chosen: Sequence[suites.Suite], options: Options) -> int:
    """Runs the suites, and then prints their verdicts and figures."""
    status = 0
    verdicts = []
    figures = []
    running: Lab | None = None
    with ExitStack() as kept:
        for suite, following in zip_longest(chosen, chosen[1:]):
            print(f"== {suite.name}", file=sys.stderr)
            began = time.monotonic()
            found: list[str] = []
            try:
                with kept.pop_all() as stack:
                    lab, running = running or stack.enter_context(running_lab(suite.needs, options)), None
                    lab.figures = found
                    suite.run(lab)
                    if following and suite.hands_lab_to(following):
                        running = lab
                        kept.push(stack.pop_all())
                verdicts.append(f"PASS {suite.name} ({time.monotonic() - began:.0f} s)")
            except LabError as error:
                if len(chosen) == 1 and not found:
                    raise
                verdicts.append(f"ERROR {suite.name}: {error}")
                status = status or 2
            except Exception as error:
                traceback.print_exc()
                verdicts.append(f"FAIL {suite.name}: {error}")
                status = 1
            if found:
                figures += ["", f"Figures of {suite.name}:", *found]
    print("\n".join(verdicts + figures))
    return status
