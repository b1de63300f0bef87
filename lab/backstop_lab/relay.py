"""A TCP relay that delays what it passes on. It runs as a process of its own.

Usage: relay.py LISTENING_DESCRIPTOR HOST PORT DELAY_MS, where the delay applies to each direction.
"""

import asyncio
import socket
import sys
from contextlib import suppress


async def _pass_on(reader: asyncio.StreamReader, writer: asyncio.StreamWriter, delay: float) -> None:
    # Reading goes on while earlier bytes wait, so this is a long wire and not a slow one.
    clock = asyncio.get_running_loop().time
    wire: asyncio.Queue[tuple[float, bytes]] = asyncio.Queue()

    async def take() -> None:
        with suppress(OSError):
            while data := await reader.read(1 << 16):
                wire.put_nowait((clock() + delay, data))
        wire.put_nowait((clock() + delay, b""))

    taking = asyncio.create_task(take())
    with suppress(OSError):
        while True:
            due, data = await wire.get()
            await asyncio.sleep(due - clock())
            if not data:
                break
            writer.write(data)
            await writer.drain()
    taking.cancel()
    writer.close()


async def serve(listener: socket.socket, host: str, port: int, delay: float) -> None:
    """Connects each client of `listener` to the server, `delay` seconds away."""

    async def connect(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        writer.get_extra_info("socket").setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        try:
            far_reader, far_writer = await asyncio.open_connection(host, port)
        except OSError:
            writer.close()
            return
        await asyncio.gather(_pass_on(reader, far_writer, delay), _pass_on(far_reader, writer, delay))

    await (await asyncio.start_server(connect, sock=listener)).serve_forever()


if __name__ == "__main__":
    asyncio.run(serve(socket.socket(fileno=int(sys.argv[1])), sys.argv[2], int(sys.argv[3]), float(sys.argv[4]) / 1000))
