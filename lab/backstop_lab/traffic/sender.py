"""Sends a probe's packets at an even pace. A process of its own, so that a busy suite cannot make gaps.

It takes the streams in turn. Shared memory holds two words: the packets sent, and a request to stop.
"""

import json
import mmap
import os
import struct
import sys
import time

_MOST_ARREARS_S = 0.02
_TOGETHER = 16
"""Streams that send back to back. A turn of Open vSwitch's loop costs far more than a packet, so they share turns."""


def send(frames: list[tuple[list[int], bytes]], per_second: float, total: int, shared: "memoryview") -> None:
    """Writes `total` frames, or with -1 until asked to stop."""
    interval = 1 / per_second
    due = time.monotonic()
    sent = 0
    while sent != total and not shared[1]:
        number, index = divmod(sent, len(frames))
        early = due - time.monotonic()
        if early > 0 and index % _TOGETHER == 0:
            time.sleep(min(early, 0.05))
            continue
        if early < -_MOST_ARREARS_S:
            due -= early  # After a long stall, carry on rather than flood the switches to catch up.
        descriptors, head = frames[index]
        for descriptor in descriptors:
            try:
                os.write(descriptor, head + struct.pack("!II", number, number ^ 0xFFFFFFFF))
            except OSError:
                pass  # The host's link is down: the packet counts as sent and lost.
        sent += 1
        shared[0] = sent
        due += interval


if __name__ == "__main__":
    order = json.load(sys.stdin)
    heads = [(descriptors, bytes.fromhex(head)) for descriptors, head in order["frames"]]
    send(heads, order["perSecond"], order["total"], memoryview(mmap.mmap(order["shared"], 16)).cast("Q"))
