"""The viewer in a browser."""

import signal
import socket
import threading
import time
from collections.abc import Iterable
from typing import Self

from ._core import Scene, View, Viewer
from ._errors import Error, InvalidArgumentError
from ._front.runner import viewer_of

__all__ = ["Server", "serve"]


class Server:
    """Serves a viewer to a browser, for a loop of your own. `serve` is the short way, and explains the arguments.

    It listens from the start, and draws inside `tick`. Use it on the thread that made it; any thread may `close` it.
    """

    def __init__(
        self,
        scene: Scene | View | Viewer,
        *,
        host: str = "127.0.0.1",
        port: int = 0,
        allow_hosts: Iterable[str] = (),
        upload_limit: float = 1000,
        title: str = "",
        scale: float | None = None,
        panels: bool = True,
    ) -> None:
        # Imported here, so that `import pickscope` does not pay for Tornado and Pillow.
        from ._front.guards import Gate
        from ._front.session import Session
        from ._front.web import WebServer

        self._viewer = viewer_of(scene, scale, panels)
        gate = Gate(host, [allow_hosts] if isinstance(allow_hosts, str) else allow_hosts)
        self._thread = threading.get_ident()
        self._roused = threading.Event()
        self._closing = False
        self._due = 0.0
        sockets = _listen(host, port)
        try:
            self._viewer.next_frame()  # If there is no device, the program hears of it now, and not a visitor later.
            self._session: Session | None = Session(self._viewer, self._roused.set, upload_limit)
        except BaseException:
            for listener in sockets:
                listener.close()
            raise
        name = socket.gethostname() if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
        self._url = f"http://{name}:{sockets[0].getsockname()[1]}/?token={gate.token}"
        self._web = WebServer(sockets, gate, self._session, title)

    @property
    def url(self) -> str:
        """The address to open, with its token."""
        return self._url

    @property
    def viewer(self) -> Viewer:
        """For callbacks and panels, and through its `view` for the camera and the selection."""
        return self._viewer

    def tick(self, timeout: float = 0.0) -> bool:
        """Handles input, and sends a frame if one is due. It returns False once the server is closed.

        When idle, it waits at most `timeout` seconds. What a callback raises is printed, and shows in the page.
        """
        if not timeout >= 0:
            raise InvalidArgumentError(f"timeout: expected at least 0 seconds, got {timeout}.")
        if self._session is None:
            return False
        if threading.get_ident() != self._thread or self._session.stepping:
            raise InvalidArgumentError("A server ticks only on the thread that made it, and outside its callbacks.")
        self._roused.wait(min(timeout, max(self._due - time.monotonic(), 0), threading.TIMEOUT_MAX))
        self._roused.clear()
        self._due = self._session.step() + time.monotonic()
        if self._closing or self._session.quit:
            self.close()
        return not self._closing

    def close(self) -> None:
        """Stops listening, and removes the uploaded files: at once, or else when the current or next tick ends."""
        self._closing = True
        self._roused.set()
        if self._session is not None and threading.get_ident() == self._thread and not self._session.stepping:
            session, self._session = self._session, None
            try:
                session.close()
            finally:
                self._web.stop()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def _listen(host: str, port: int) -> list[socket.socket]:
    from tornado.netutil import bind_sockets

    if not host:
        raise InvalidArgumentError("host: expected an address, such as 0.0.0.0 for all of this machine's, got none.")
    if not 0 <= port <= 65535:
        raise InvalidArgumentError(f"port: expected 0 to 65535, got {port}.")
    try:
        return bind_sockets(port, host)
    except OSError as error:
        raise OSError(error.errno, f"Cannot listen on port {port} of {host}: {error.strerror}") from None


def serve(
    scene: Scene | View | Viewer,
    *,
    host: str = "127.0.0.1",
    port: int = 0,
    allow_hosts: Iterable[str] = (),
    upload_limit: float = 1000,
    title: str = "",
    scale: float | None = None,
    panels: bool = True,
) -> None:
    """Prints an address at which a browser shows the viewer. It returns on Ctrl+Q there, and Ctrl-C stops it.

    Port 0 is any that is free. `allow_hosts` are further names under which it may be reached, such as a proxy's.
    `upload_limit` is what dropped files may add up to, in megabytes. Give it a `Viewer` for callbacks and panels.
    """
    with Server(
        scene,
        host=host,
        port=port,
        allow_hosts=allow_hosts,
        upload_limit=upload_limit,
        title=title,
        scale=scale,
        panels=panels,
    ) as server:
        print(server.url, flush=True)
        while server.tick(float("inf")):
            pass


def serve_command(
    viewer: Viewer, title: bytes, host: str, port: int, allow_hosts: list[str], upload_limit: int
) -> str | None:
    """`pickscope serve`, once it has loaded the files. It returns what went wrong, if anything did."""
    # Ctrl-C and `kill` must get to remove the uploads, and a visitor who leaves must not end the process.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    signal.signal(signal.SIGPIPE, signal.SIG_IGN)
    name = title.decode(errors="replace")
    try:
        serve(viewer, host=host, port=port, allow_hosts=allow_hosts, upload_limit=upload_limit, title=name)
    except KeyboardInterrupt:
        pass
    except (Error, OSError) as error:
        return getattr(error, "strerror", None) or str(error)
    return None
