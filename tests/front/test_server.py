"""The guards of a server that the test starts, tried with a client that is not our page."""

import asyncio
import http.client
import io
import json
import os
import socket
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit

import board
import numpy as np
import pytest
from PIL import Image
from tornado.httpclient import HTTPClientError, HTTPRequest
from tornado.websocket import websocket_connect

import pickscope as ps
from pickscope._front.frames import Pacer
from pickscope._front.guards import Gate


def get(url, path=None, method="GET", **headers):
    parts = urlsplit(url)
    connection = http.client.HTTPConnection("127.0.0.1", parts.port, timeout=board.PATIENCE)
    connection.request(method, f"/?{parts.query}" if path is None else path, headers=headers)
    with connection.getresponse() as response:
        return response.status, response.read().decode()


class Client:
    @classmethod
    async def connect(cls, url, **headers):
        client = cls()
        client.socket = await websocket_connect(HTTPRequest(url.replace("http", "ws", 1), headers=headers))
        client.send("input", serial=1, events=[{"kind": "resize"} | board.SIZE])
        return client

    def send(self, kind, payload=b"", **fields):
        self.socket.write_message(json.dumps({"type": kind} | fields).encode() + b"\n" + payload, binary=True)

    async def next(self, kind, patience=board.PATIENCE):
        """The next message of this type, or the status with which the socket was closed."""
        while message := await asyncio.wait_for(self.socket.read_message(), patience):
            line, _, payload = message.partition(b"\n")
            if (header := json.loads(line))["type"] == kind:
                return header | {"payload": payload}
        return self.socket.close_code


def talk(url, conversation, **headers):
    async def run():
        client = await Client.connect(url, **headers)
        try:
            return await conversation(client)
        finally:
            client.socket.close()

    return asyncio.run(run())


def socket_status(url, **headers):
    try:
        talk(url, lambda client: client.next("frame"), **headers)
    except HTTPClientError as error:
        return error.code
    return 101


def test_the_token_guards_the_page_and_the_socket(serve):
    url = serve().url
    base, token = url.split("?token=")
    assert len(token) >= 32 and token not in serve().url
    assert (get(url)[0], socket_status(url)) == (200, 101)
    for query in "", "?token=", f"?token={token[:-1]}", f"?token={token}x", "?token=%ff%c3%a9":
        assert (get(url, "/" + query)[0], socket_status(base + query)) == (403, 403)


def test_it_serves_no_file(serve, obj):
    url = serve().url
    query = urlsplit(url).query
    for path in "/viewer.js", "/board.obj", str(obj), f"/../..{obj}", f"/static/%2e%2e{obj}", "/favicon.ico":
        assert (get(url, path)[0], get(url, f"{path}?{query}")[0]) == (403, 404)
    assert "board.obj" not in get(url, f"{obj.parent}/?{query}")[1]
    assert get(url, method="POST")[0] == 405
    assert "://" not in get(url)[1]  # Nothing comes from elsewhere.


def test_it_checks_host_and_origin(serve, capsys):
    url = serve(allow_hosts=["hub.example"]).url
    for headers in (
        {"Host": "localhost:1"},
        {"Host": "[::1]:1", "Origin": "http://[::1]:1"},
        {"Host": "HUB.example", "Origin": "https://hub.example"},
        {"Origin": "https://hub.example"},
        {"Origin": "http://localhost:1", "X-Forwarded-Host": "localhost:1"},
    ):
        assert (get(url, **headers)[0], socket_status(url, **headers)) == (200, 101), headers
    for headers in (
        {"Host": "other.example"},
        {"Host": "localhost.other.example"},
        {"Host": "other.example", "Origin": "http://other.example"},
        {"Origin": "http://other.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Origin": "http://other.example", "X-Forwarded-Host": "other.example"},
    ):
        assert (get(url, **headers)[0], socket_status(url, **headers)) == (403, 403), headers
    assert "'other.example' is not allowed. For a proxy, name it in --allow-host" in capsys.readouterr().err


def test_only_a_public_server_answers_to_its_own_name_and_addresses():
    for host, is_public in ("127.0.0.1", False), ("0.0.0.0", True):
        gate = Gate(host, [])
        assert (gate.refusal(gate.token.encode(), {"Host": "192.0.2.1:80"}) is None) == is_public
        assert gate.refusal(gate.token.encode(), {"Host": "other.example"}) is not None
    assert gate.refusal(gate.token.encode(), {"Host": socket.gethostname()}) is None


def test_it_listens_on_loopback_alone_and_lets_go_of_its_port(serve):
    def listeners():
        rows = [line.split() for line in Path("/proc/net/tcp").read_text().splitlines()[1:]]
        return [row[1] for row in rows if row[1].endswith(f":{port:04X}") and row[3] == "0A"]

    port = urlsplit(serve().url).port
    assert listeners() == [f"0100007F:{port:04X}"]
    with pytest.raises(OSError, match=f"Cannot listen on port {port} of 127.0.0.1"):
        ps.Server(ps.Scene(), port=port)
    serve.stop()
    assert listeners() == []


@pytest.mark.parametrize(
    ("messages", "status"),
    [
        ([b'{"type": "chunk"}\n' + bytes(2**20)], 1009),
        ([b'{"type": "painted", "serial": 0}'] * 20_000, 1008),
        ([json.dumps({"type": "input", "serial": 1, "events": [{"kind": "move"}] * 5000}).encode()], 1008),
        ([b"[" * 100_000], 1008),
        ([b"[]"], 1008),
        ([b"\xff"], 1008),
    ],
    ids=["large", "frequent", "many events", "deep", "no object", "no text"],
)
def test_a_socket_past_its_limits_is_closed_and_the_server_goes_on(serve, messages, status):
    async def conversation(client):
        await client.next("frame")
        for message in messages:
            client.socket.write_message(message, binary=True).add_done_callback(lambda done: done.exception())
        return await client.next("nothing")

    url = serve().url
    # A server that closes with input unread resets the connection, which may overtake its status.
    assert talk(url, conversation) in ((status, None) if sum(map(len, messages)) > 2**19 else (status,))
    assert socket_status(url) == 101


def test_a_bad_message_is_refused_by_its_cause(serve, temporary):
    def event(**fields):
        return {"kind": "input", "serial": 1, "events": [fields]}

    refused = [
        ({"kind": "open", "path": "board.obj"}, "no type of message"),
        ({"kind": "input"}, "serial"),
        ({"kind": "painted", "serial": float("inf")}, "infinity"),
        (event(kind="tap"), "kind"),
        (event(kind="move", position=[float("nan"), 0]), "position"),
        (event(kind="move", frame=-1), "frame"),
        (event(kind="move", path="x"), "path"),
        (event(kind="text", text="\ud800"), "text"),
        (event(kind="resize", width=5000, height=10), "4096 pixels"),
        *(({"kind": "upload", "files": [[name, 1]]}, "name of a file") for name in ("../a", "/a", "a\\b", "..", "", 1)),
        ({"kind": "upload", "files": [["a.obj", -1]]}, "size of a file"),
        ({"kind": "upload", "files": [["a.obj", 10**9 + 1]]}, "1000 MB"),
        ({"kind": "upload", "files": [[f"{i}.obj", 1] for i in range(257)]}, "256 files"),
        ({"kind": "chunk", "payload": b"v"}, "than was announced"),
    ]

    async def conversation(client):
        for message, cause in refused:
            client.send(**message)
            assert cause in (await client.next("notice"))["text"], message
        client.send("upload", files=[["a.obj", 1]])
        client.send("chunk", b"vv")
        assert "than was announced" in (await client.next("notice"))["text"]

    talk(serve().url, conversation)
    assert [path for path in temporary.rglob("*") if path.is_file()] == []


def test_no_frame_waits_behind_another_and_the_last_is_lossless(serve, view):
    async def conversation(client):
        first = await client.next("frame")
        for shade in range(10):
            view.background = (shade / 10, 0, 0)
        with pytest.raises(TimeoutError):
            await client.next("frame", patience=1)
        frames = [first]
        while not frames[-1]["lossless"]:
            client.send("painted", serial=frames[-1]["serial"])
            frames.append(await client.next("frame"))
        return [Image.open(io.BytesIO(frame["payload"])) for frame in frames]

    images = talk(serve().url, conversation)
    assert [image.format for image in images] == ["JPEG", "JPEG", "PNG"]
    assert np.array_equal(images[2], view.render()[..., :3])
    assert np.abs(np.asarray(images[1], float) - images[2]).mean() < 2


@pytest.mark.parametrize(
    ("delay", "transfer", "least_rate"), [(0.002, 0.005, 55), (0.15, 0.005, 20), (0.15, 0.2, 2.8), (0.01, 1, 0.9)]
)
def test_on_a_simulated_link_frames_flow_and_no_queue_grows(delay, transfer, least_rate):
    """The link has a round trip of `delay`, and carries one frame at a time, for `transfer` seconds."""
    pacer, acknowledgements, link_free_at, waits, sent_at = Pacer(), [], 0, [], -1
    for now in np.arange(0, 30, 0.001):
        while acknowledgements and acknowledgements[0][0] <= now:
            pacer.painted(acknowledgements.pop(0)[1], now)
        if pacer.free_at <= now and now - sent_at >= 1 / 60:
            waits.append(max(link_free_at - now, 0))
            link_free_at, sent_at = now + waits[-1] + transfer, now
            pacer.sent(len(waits), now)
            acknowledgements.append((link_free_at + delay, len(waits)))
    assert len(waits) / 30 >= least_rate
    assert max(waits) <= 2 * transfer


def test_a_viewer_is_shown_in_one_place_at_a_time_and_can_be_shown_again(view):
    viewer = ps.Viewer(view)
    with ps.Server(viewer), pytest.raises(ps.InvalidArgumentError, match="shown elsewhere"):
        ps.Server(viewer)
    with ps.Server(viewer) as server:
        assert server.tick() and viewer.is_open
    assert not server.tick() and not viewer.is_open


@pytest.mark.parametrize("option", [{"port": -1}, {"host": ""}, {"upload_limit": -1}, {"scale": 9}])
def test_a_bad_option_is_named(option):
    with pytest.raises(ps.InvalidArgumentError, match=next(iter(option))):
        ps.serve(ps.Scene(), **option)


def test_serve_prints_its_address_and_ctrl_c_stops_it():
    program = "import signal, pickscope as ps; signal.signal(2, signal.default_int_handler); ps.serve(ps.Scene())"
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as served:
        try:
            assert socket_status(served.stdout.readline().decode().strip()) == 101
            served.send_signal(2)
            assert served.communicate(timeout=board.PATIENCE)[1].splitlines()[-1] == b"KeyboardInterrupt"
        finally:
            served.kill()


def test_the_flags_of_the_command_reach_the_server(serve):
    command = [sys.executable, "-m", "pickscope", "serve", "--style=plain", "--size=64x64"]
    port = urlsplit(serve().url).port
    taken = subprocess.run([*command, f"--port={port}"], capture_output=True, text=True)
    assert (taken.returncode, taken.stdout) == (1, "") and f"Cannot listen on port {port}" in taken.stderr

    async def upload(client):
        client.send("upload", files=[["a.obj", 1]])
        return (await client.next("notice"))["text"]

    flags = ["--host=localhost", "--allow-host=hub.example", "--upload-limit=0"]
    with subprocess.Popen([*command, *flags], stdout=subprocess.PIPE, text=True) as served:
        try:
            url = served.stdout.readline().strip()
            assert url.startswith("http://localhost:")
            assert "<title>Pickscope: demo</title>" in get(url, Host="hub.example")[1]
            assert "takes no files" in talk(url, upload)
        finally:
            served.kill()


def test_where_there_is_no_window_or_no_server_the_error_says_what_to_use(obj):
    with pytest.raises(ps.NoDisplayError, match=r"ps\.serve.*ps\.Widget"):
        ps.show(ps.Scene())
    compiled = Path(os.environ["PYTHONPATH"]).parent / "bin/pickscope"
    done = subprocess.run([compiled, "serve", obj], capture_output=True, text=True)
    assert done.returncode == 2 and "python -m pickscope serve" in done.stderr


def test_importing_the_package_imports_no_front_end():
    program = "import sys, pickscope; print({'tornado', 'PIL', 'anywidget', 'IPython', 'PySide6'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout == "set()\n"
