"""RTP video from one ffmpeg, decoded by another."""

from functools import cache
from pathlib import Path

from ... import Lab, check
from ...system import run
from .audit import Audit
from .program import Program, Site

_FFMPEG = ("ffmpeg", "-nostdin", "-loglevel", "error", "-threads", 1)
_FRAMES_PER_S = 25
_CLIP_S = 40


class Video(Program):
    """H.264 in full-size packets. A decoded picture counts if it is, pixel for pixel, one of the clip's."""

    def __init__(self, lab: Lab, site: Site, port: int, group: str | None = None) -> None:
        super().__init__(lab, site, "RTP video")
        self.streams = [self.group(group) if group else self.demand(protocol=17)]
        self._port = port
        self._clip, self._pictures = _clip(lab.folder)
        self._description = lab.folder / f"{self.name}.sdp"
        lines = [f"c=IN IP4 {self.streams[0].address}", f"m=video {self._port} RTP/AVP 96", "a=rtpmap:96 H264/90000"]
        self._description.write_text("\n".join(["v=0", *lines, "a=fmtp:96 packetization-mode=1", ""]))

    def start(self) -> None:
        source = ("-protocol_whitelist", "file,udp,rtp", "-analyzeduration", 200_000, "-i", self._description)
        sums = ("-fps_mode", "passthrough", "-flush_packets", 1, "-f", "framemd5", "-")
        self.run_receiver(self.site.near, *_FFMPEG, *source, *sums)
        target = f"rtp://{self.streams[0].address}:{self._port}?pkt_size=1472"
        self.run(self.site.source, *_FFMPEG, "-re", "-i", self._clip, "-c", "copy", "-f", "rtp", target)

    def is_flowing(self) -> bool:
        return not self._pictures.keys().isdisjoint(_sums(self.output()))

    def verdict(self, audit: Audit) -> str:
        last = [self._pictures.get(picture) for picture in _sums(self.output_since_recovery())][-10:]
        exact = len(last) == 10 and last[0] is not None and last == list(range(last[0], last[0] + 10))
        check(exact, f"{self.name}: the last pictures that ffmpeg decoded are the clip's numbers {last}")
        numbers = [self._pictures[picture] for picture in _sums(self.output()) if picture in self._pictures]
        check(len(set(numbers)) == len(numbers), f"{self.name}: ffmpeg decoded a picture twice")
        span = numbers[-1] - numbers[0] + 1
        return f"{span - len(numbers)} of {span} pictures damaged or lost"


@cache
def _clip(folder: Path) -> tuple[Path, dict[str, int]]:
    """Makes a clip with a key frame in every five, and numbers the checksums of its pictures."""
    clip = folder / "clip.ts"
    source = f"testsrc2=size=256x144:rate={_FRAMES_PER_S}:duration={_CLIP_S}"
    run(*_FFMPEG, "-y", "-f", "lavfi", "-i", source, "-c:v", "libx264", "-preset", "ultrafast", "-g", 5, clip)
    sums = _sums(run(*_FFMPEG, "-i", clip, "-f", "framemd5", "-").splitlines())
    return clip, {picture: number for number, picture in enumerate(sums)}


def _sums(lines: list[str]) -> list[str]:
    return [line.split(",")[5].strip() for line in lines if not line.startswith("#")]
