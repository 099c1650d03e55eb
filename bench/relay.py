"""A TCP relay on loopback that stands for a network, an `ssh -L` tunnel or a proxy. The tests use it too."""

import contextlib
import queue
import socket
import threading
import time
from collections.abc import Callable
from typing import Self
from urllib.parse import urlsplit


def _in_background(work: Callable[[], None]) -> None:
    def run() -> None:
        with contextlib.suppress(OSError):  # A connection was closed.
            work()

    threading.Thread(target=run, daemon=True).start()


class Relay:
    """Leads to the server at `url`, from a `url` of its own.

    `delay` is added to the round trip, in seconds. `prefix` is a path that it takes off each request, as a proxy does.
    """

    def __init__(self, url: str, delay: float = 0, prefix: str = "") -> None:
        parts = urlsplit(url)
        self.delay = delay
        self.passed = 0  # The bytes, in both directions.
        self._prefix = prefix.encode()
        self._server = ("127.0.0.1", parts.port)
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._connections: list[socket.socket] = []
        self.url = f"http://localhost:{self._listener.getsockname()[1]}{prefix}/?{parts.query}"
        _in_background(self._accept)

    def cut(self) -> None:
        """Breaks the connections that there are now."""
        while self._connections:
            with contextlib.suppress(OSError), self._connections.pop() as connection:
                connection.shutdown(socket.SHUT_RDWR)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._connections.append(self._listener)
        self.cut()

    def _accept(self) -> None:
        while True:
            client, _ = self._listener.accept()
            server = socket.create_connection(self._server)
            self._connections += client, server
            self._forward(client, server)
            self._forward(server, client)

    def _forward(self, source: socket.socket, target: socket.socket) -> None:
        target.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        under_way: queue.SimpleQueue[tuple[float, bytes]] = queue.SimpleQueue()

        def read() -> None:
            try:
                while data := source.recv(2**20):
                    if data.startswith(b"GET " + self._prefix):
                        data = data.replace(self._prefix, b"", 1)
                    self.passed += len(data)
                    under_way.put((time.monotonic() + self.delay / 2, data))
            finally:
                under_way.put((0, b""))

        def write() -> None:
            for due, data in iter(under_way.get, (0, b"")):
                time.sleep(max(due - time.monotonic(), 0))
                target.sendall(data)
            target.shutdown(socket.SHUT_WR)

        _in_background(read)
        _in_background(write)
