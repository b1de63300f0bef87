"""The life of one lab: its folder, its start, and a clean-up that nothing interrupts."""

import shutil
import signal
import sys
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Iterator

from . import product
from .lab import Lab, Needs
from .options import Options
from .system import require_tools

FOLDER_PREFIX = "backstop-lab-"
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


@contextmanager
def running_lab(needs: Needs, options: Options) -> Iterator[Lab]:
    """Starts a lab and removes every trace of it afterwards, but for the logs of one that failed."""
    require_tools()
    layout = product.read_layout(options.file or needs.network)
    folder = Path(tempfile.mkdtemp(prefix=FOLDER_PREFIX))
    keep_logs = options.keep
    stack = ExitStack()
    try:
        yield Lab(stack, folder, layout, needs, options)
    except Exception:
        keep_logs = True
        raise
    finally:
        handlers = {number: signal.signal(number, signal.SIG_IGN) for number in STOP_SIGNALS}
        try:
            stack.close()
        finally:
            _remove(folder, keep_logs)
            for number, handler in handlers.items():
                signal.signal(number, handler)


def _remove(folder: Path, keep_logs: bool) -> None:
    logs = folder / "logs"
    if not (keep_logs and logs.exists()):
        shutil.rmtree(folder, ignore_errors=True)
        return
    for entry in folder.iterdir():
        if entry.is_file():
            entry.unlink()
        elif entry != logs:
            shutil.rmtree(entry, ignore_errors=True)
    print(f"The logs are in {logs}", file=sys.stderr)
