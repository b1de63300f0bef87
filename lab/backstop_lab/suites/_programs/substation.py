"""A substation's traffic: GOOSE and sampled values from tcpreplay, decoded by tshark, and linuxptp's clocks."""

import struct
from abc import abstractmethod
from dataclasses import replace
from pathlib import Path
from typing import Iterable

from ... import Host, Lab, Stream, check
from ...system import run
from ...traffic.capture import Captured
from ...traffic.headers import PRIORITY
from .audit import Audit
from .program import Program, Site

_RECORDING_S = 40
_PTP_ADDRESS = "01:1b:19:00:00:00"


class Publisher(Program):
    """Replays numbered IEC 61850 messages. tshark reads what reached a subscriber."""

    per_second: int
    counter: str
    """tshark's name for the field that numbers the messages."""
    wraps_at = 1 << 32

    def publish(self, stream: Stream, tagged: bool) -> None:
        self.streams = [stream]
        self._headers = stream.headers() if tagged else replace(stream.headers(), vlan=None)
        self._recording = self.lab.folder / f"{self.name}.pcap"
        numbers = range(self.per_second * _RECORDING_S)
        _write_pcap(self._recording, (Captured(0, self._frame(n)) for n in numbers))

    @abstractmethod
    def message(self, number: int) -> bytes:
        """The protocol data unit, in BER."""

    def start(self) -> None:
        source = self.site.source
        self.run(
            source,
            "tcpreplay",
            "--quiet",
            "--timer=nano",
            "--pps",
            self.per_second,
            "--intf1",
            source.interface,
            self._recording,
        )

    def is_flowing(self) -> bool:
        """Nothing listens until the run is over, and tcpreplay starts at once."""
        return True

    def mark_recovered(self) -> None:
        pass

    def verdict(self, audit: Audit) -> str:
        arrived = self.lab.folder / f"{self.name}-arrived.pcap"
        frames = audit.arrivals(self.streams[0], self.site.near)
        _write_pcap(arrived, frames)
        fields = [
            word for field in (self.counter, "vlan.id", "vlan.priority", "_ws.malformed") for word in ("-e", field)
        ]
        rows = [line.split("\t") for line in run("tshark", "-n", "-r", arrived, "-T", "fields", *fields).splitlines()]
        tag = ["", ""] if self._headers.vlan is None else [str(self._headers.vlan), str(PRIORITY)]
        wrong = [row for row in rows if not row[0] or row[1:] != [*tag, ""]]
        check(rows and not wrong, f"{self.name}: of {len(rows)} messages tshark reads {len(wrong)} as {wrong[:1]}")
        counts = [int(row[0]) for row in rows]
        missing = [(b - a) % self.wraps_at - 1 for a, b in zip(counts, counts[1:])]
        check(not any(missing[-self.per_second // 2 :]), f"{self.name}: tshark still finds messages missing")
        rate = len(frames) * 1e9 / (frames[-1].nanos - frames[0].nanos)
        check(rate > 0.8 * self.per_second, f"{self.name}: {rate:.0f} messages a second arrived")
        return f"{len(rows)} decoded at {rate:.0f} a second, {len(audit.lost(self.streams[0], 0, 1 << 63))} lost"

    def _frame(self, number: int) -> bytes:
        message = self.message(number)
        return self._headers.frame(struct.pack("!HH4x", 1, 8 + len(message)) + message)


class Goose(Publisher):
    """A trip that is repeated in frames of the full size, on a stream that is declared with VLAN 0."""

    per_second = 100
    counter = "goose.sqNum"

    def __init__(self, lab: Lab, site: Site, address: str, tagged: bool) -> None:
        super().__init__(lab, site, "GOOSE" if tagged else "untagged GOOSE")
        self._filling = 1000
        self._filling += lab.net.host_mtu - 8 - len(self.message(0))
        self.publish(self.group(address, ethType="goose", vlan=0), tagged)

    def message(self, number: int) -> bytes:
        sequence = ((1 << 24) + number).to_bytes(4, "big")
        data = _ber(0x83, b"\x01") + _ber(0x89, bytes(self._filling))
        names = b"Bay1Prot/LLN0$GO$Trip", b"\x07\xd0", b"Bay1Prot/LLN0$Trips", b"Trip"
        fields = (*names, bytes(8), b"\x01", sequence, b"\x00", b"\x01", b"\x00", b"\x02")
        return _ber(0x61, b"".join(_ber(0x80 + n, field) for n, field in enumerate(fields)) + _ber(0xAB, data))


class SampledValues(Publisher):
    """A merging unit at 60 Hz: 80 samples a cycle, of four currents and four voltages."""

    per_second = wraps_at = 4800
    counter = "sv.smpCnt"

    def __init__(self, lab: Lab, site: Site, address: str) -> None:
        super().__init__(lab, site, "sampled values")
        self.publish(self.group(address, ethType="sv", vlan=7), tagged=True)

    def message(self, number: int) -> bytes:
        count = _ber(0x82, struct.pack("!H", number % self.wraps_at))
        # The values never repeat, so that the audit can tell any two frames apart.
        values = _ber(0x87, struct.pack("!iI", number, 0) * 8)
        sample = _ber(0x80, b"Bay1MU01") + count + _ber(0x83, struct.pack("!I", 1)) + _ber(0x85, b"\x02") + values
        return _ber(0x60, _ber(0x80, b"\x01") + _ber(0xA2, _ber(0x30, sample)))


class Ptp(Program):
    """A master clock and one that follows it. Both send to one address, and neither may touch the machine's clock."""

    def __init__(self, lab: Lab, site: Site) -> None:
        super().__init__(lab, site, "PTP")
        master = self.group(_PTP_ADDRESS, ethType="ptp")
        self.streams = [master, replace(master, name=f"{self.name}-back", source=site.near, receivers=(site.source,))]

    def start(self) -> None:
        self.run_receiver(self.site.near, *self._clock(self.site.near), "--slaveOnly=1")
        self.run(self.site.source, *self._clock(self.site.source), "--masterOnly=1")

    def is_flowing(self) -> bool:
        return any("master offset" in line for line in self.output())

    def verdict(self, audit: Audit) -> str:
        lines = self.output()
        chosen = next(n for n, line in enumerate(lines) if "on RS_SLAVE" in line)
        changes = [
            line for line in lines[chosen + 1 :] if "selected" in line or " to LISTENING" in line or "FAULT" in line
        ]
        check(not changes, f"{self.name}: ptp4l lost its master: {changes[:2]}")
        check(any("master offset" in line for line in self.output_since_recovery()), f"{self.name}: no more offsets")
        return "master kept"

    def _clock(self, host: Host) -> list[object]:
        settings = {
            "free_running": 1,
            "freq_est_interval": 0,
            "summary_interval": -3,
            "logSyncInterval": -3,
            "logMinDelayReqInterval": -3,
            # It gives its master up after a second of silence.
            "logAnnounceInterval": -2,
            "announceReceiptTimeout": 4,
            "tx_timestamp_timeout": 1000,
            "uds_address": self.lab.folder / f"ptp-{host.id}",
        }
        command = ["setpriv", "--bounding-set", "-sys_time", "ptp4l", "-2", "-S", "-m", "-q", "-i", host.interface]
        return [*command, *(f"--{key}={value}" for key, value in settings.items())]


def _ber(tag: int, value: bytes) -> bytes:
    length = bytes([len(value)]) if len(value) < 128 else struct.pack("!BH", 0x82, len(value))
    return bytes([tag]) + length + value


def _write_pcap(file: Path, frames: Iterable[Captured]) -> None:
    with open(file, "wb") as out:
        out.write(struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 1))
        for nanos, frame in frames:
            out.write(struct.pack("<IIII", *divmod(nanos // 1000, 1_000_000), len(frame), len(frame)) + frame)
