"""The two ways a run ends badly, and waiting for a condition."""

import time
from typing import Callable, TypeVar

T = TypeVar("T")


class LabError(Exception):
    """The lab cannot do what it was asked: bad input, or something is not installed. Exit status 2."""


class CheckFailed(Exception):
    """A promise does not hold. Exit status 1."""


class NotYet(CheckFailed):
    """A failure that time may cure. `wait_until` tries again, and quotes the last one when it gives up."""


def check(condition: object, message: str) -> None:
    """Fails the suite with the message unless the condition holds."""
    if not condition:
        raise CheckFailed(message)


def wait_until(condition: Callable[[], T], what: str, timeout: float = 60, every: float = 0.1) -> T:
    """Returns the condition's first true value. `what` completes the sentence "waited 60 s for ..."."""
    deadline = time.monotonic() + timeout
    while True:
        obstacle = ""
        try:
            value = condition()
            if value:
                return value
        except NotYet as error:
            obstacle = f": {error}"
        if time.monotonic() > deadline:
            raise CheckFailed(f"waited {timeout:g} s for {what}{obstacle}")
        time.sleep(every)
