"""The web server, on Tornado and on a thread of its own, so that a slow frame does not keep it from answering.

There is one route. It gives the page, with its script inside, or else becomes the page's WebSocket. So the page needs
to know nothing of the prefix that a proxy puts before it. On the socket, a message is its header, a line break and
its bytes.
"""

import asyncio
import contextlib
import html
import json
import secrets
import socket
import sys
import threading
from importlib import resources
from typing import Any

from tornado.httpserver import HTTPServer
from tornado.web import Application
from tornado.websocket import WebSocketClosedError, WebSocketHandler

from .guards import Gate, TokenBucket
from .session import Header, Session

LARGEST_MESSAGE = 2**20  # In bytes.
RATE = 2000  # Of messages and events together, a second.
LONGEST_BACKLOG = 256  # The messages that may wait for a viewer that is busy.
POLICY_VIOLATION = 1008  # The WebSocket status.

PAGE = """<!doctype html>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
<body>
<script type="module" nonce="{nonce}">
{script}
fillPage();
</script>
"""


class WebServer:
    def __init__(self, sockets: list[socket.socket], gate: Gate, session: Session, title: str) -> None:
        self.gate, self.session = gate, session
        self.title = f"Pickscope: {title}" if title else "Pickscope"
        self.script = resources.files(__package__).joinpath("viewer.js").read_text(encoding="utf-8")
        self.visitors: set[Visitor] = set()
        self.loop = asyncio.new_event_loop()
        self._told: set[str] = set()
        self._stopping = asyncio.Event()
        self._thread = threading.Thread(target=self._run, args=(sockets,), name="pickscope web", daemon=True)
        self._thread.start()

    def stop(self) -> None:
        with contextlib.suppress(RuntimeError):  # It has stopped already.
            self.loop.call_soon_threadsafe(self._stopping.set)
        self._thread.join()

    def tell_owner(self, refusal: str) -> None:
        """A page cannot learn why its socket was refused, so the first few reasons go to the terminal."""
        if refusal not in self._told and len(self._told) < 10:
            self._told.add(refusal)
            print(f"pickscope: refused a request. {refusal}", file=sys.stderr, flush=True)

    def _run(self, sockets: list[socket.socket]) -> None:
        with asyncio.Runner(loop_factory=lambda: self.loop) as runner:
            runner.run(self._serve(sockets))

    async def _serve(self, sockets: list[socket.socket]) -> None:
        application = Application(
            [(r".*", Visitor, {"server": self})],
            websocket_max_message_size=LARGEST_MESSAGE,
            log_function=lambda _: None,  # Tornado's log would have the token.
        )
        server = HTTPServer(application, max_body_size=1024, idle_connection_timeout=30, body_timeout=30)
        server.add_sockets(sockets)
        await self._stopping.wait()
        server.stop()
        for visitor in list(self.visitors):
            visitor.close()
        await server.close_all_connections()
        # The pages get a moment to read what was sent last.
        for _ in range(50):
            if self.visitors:
                await asyncio.sleep(0.01)


class Visitor(WebSocketHandler):
    """One request, and the session's `Page` if it becomes a socket."""

    def initialize(self, server: WebServer) -> None:
        self.server = server
        self.bucket = TokenBucket(RATE)

    def set_default_headers(self) -> None:
        self.set_header("Cache-Control", "no-store")
        self.set_header("Referrer-Policy", "no-referrer")
        self.set_header("X-Content-Type-Options", "nosniff")

    def prepare(self) -> None:
        token = self.request.query_arguments.get("token", [b""])[0]
        if refusal := self.server.gate.refusal(token, self.request.headers):
            self.server.tell_owner(refusal)
            self.refuse(403, refusal)
        elif not self.request.path.endswith("/"):
            self.refuse(404, "There is only the viewer, at an address whose path ends in a slash.")
        elif self.server.session.backlog > LONGEST_BACKLOG:
            self.refuse(503, "The program is busy.")

    def refuse(self, status: int, reason: str) -> None:
        self.set_status(status)
        self.set_header("Content-Type", "text/plain; charset=utf-8")
        self.finish(reason + "\n")

    def check_origin(self, origin: str) -> bool:
        return True  # The gate has checked it, in `prepare`.

    async def get(self, *args: Any, **kwargs: Any) -> None:
        if "Upgrade" in self.request.headers:
            await super().get(*args, **kwargs)
            return
        nonce = secrets.token_urlsafe(16)
        policy = f"default-src 'none'; script-src 'nonce-{nonce}'; connect-src 'self'; img-src data:"
        self.set_header("Content-Security-Policy", policy)
        page = PAGE.format(title=html.escape(self.server.title), nonce=nonce, script=self.server.script)
        self.finish(page.encode(errors="replace"))

    def open(self, *args: str, **kwargs: str) -> None:
        self.set_nodelay(True)
        self.server.visitors.add(self)
        self.server.session.post(self, {"type": "hello"})

    def on_close(self) -> None:
        self.server.visitors.discard(self)
        self.server.session.post(self, {"type": "bye"})

    def on_message(self, message: str | bytes) -> None:
        if self.ws_connection is None:
            return  # It is being closed.
        line, _, payload = (message.encode() if isinstance(message, str) else message).partition(b"\n")
        try:
            header = json.loads(line)
            cost = 1 + len(header.get("events", ()))
        except (AttributeError, RecursionError, TypeError, ValueError):
            return self.close(POLICY_VIOLATION, "That is not a message of the viewer.")
        if not self.bucket.take(cost) or self.server.session.backlog > LONGEST_BACKLOG:
            return self.close(POLICY_VIOLATION, "There were too many messages.")
        self.server.session.post(self, header, payload)

    def send(self, header: Header, payload: bytes = b"") -> None:
        """For the viewer's thread."""
        with contextlib.suppress(RuntimeError):  # The server has stopped.
            self.server.loop.call_soon_threadsafe(self._write, header, payload)

    def _write(self, header: Header, payload: bytes) -> None:
        with contextlib.suppress(WebSocketClosedError):
            written = self.write_message(json.dumps(header).encode() + b"\n" + payload, binary=True)
            # A write fails when the page has gone, which `on_close` reports.
            written.add_done_callback(lambda done: done.cancelled() or done.exception())
        if header["type"] in ("replaced", "closed"):
            self.close()
