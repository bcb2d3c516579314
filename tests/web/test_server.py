"""The server's guards, on a server that the test starts."""

import asyncio
import json
import multiprocessing
import signal
import socket
import subprocess
import sys
import time
from http.client import HTTPConnection
from urllib.parse import urlsplit

import psutil
import pytest

from finwright.inputs.errors import InputError
from finwright.web.work import Worker

pytestmark = pytest.mark.slow

JSON = {"Content-Type": "application/json"}
NAME = b'{"name": "heatsink"}'


def ask(server, path, body=None, headers=JSON):
    connection = HTTPConnection(urlsplit(server).netloc, timeout=60)
    try:
        connection.request("GET" if body is None else "POST", path, body, headers)
        response = connection.getresponse()
        return response.status, response.read().decode(), response.headers
    finally:
        connection.close()


def test_only_its_own_page_is_answered(server):
    port = urlsplit(server).port
    for host in (f"127.0.0.1:{port}", f"localhost:{port}"):
        own = JSON | {"Host": host, "Origin": f"http://{host}"}
        assert ask(server, "/api/example", NAME, own)[0] == 200
    for foreign in (
        {"Host": f"other.example:{port}"},
        {"Host": f"127.0.0.1.other.example:{port}"},
        {"Host": f"localhost:{port}@other.example"},
        {"Host": "other.example", "Origin": "http://other.example"},
        {"Origin": "http://other.example"},
        {"Origin": f"http://127.0.0.1:{port + 1}"},
        {"Origin": "null"},
    ):
        assert ask(server, "/", None, foreign)[0] == 403, foreign
        assert ask(server, "/api/example", NAME, JSON | foreign)[0] == 403, foreign
    assert "default-src 'self'" in ask(server, "/")[2]["Content-Security-Policy"]


def test_a_request_that_the_page_would_not_send_is_refused(server):
    assert ask(server, "/api/example", NAME, {"Content-Type": "text/plain"})[0] == 415
    assert ask(server, "/api/solve", b"", JSON | {"Content-Length": "2000001"})[0] == 413
    assert ask(server, "/api/solve", iter([b" " * 2_000_001]))[0] == 413  # of no declared length
    for body in (b"{", b"[]", b"\xff", b"[" * 100_000, b'{"a":' * 20 + b"1" + b"}" * 20):
        assert ask(server, "/api/solve", body)[0] == 400
    assert ask(server, "/api/entries", NAME)[0] == 404
    assert ask(server, "/api/solve", b'{"model": 5}')[0] == 422


def test_no_file_that_a_request_names_is_read_or_written(server, tmp_path):
    table, model = tmp_path / "load.csv", tmp_path / "own.toml"
    table.write_text("time,power\n0,1.2345\n")
    model.write_text("[heatsink]\nrating = 1.2345")
    for path in ("/app.py", "/../app.py", "/..%2Fapp.py", f"/{model}"):
        assert ask(server, path)[0] == 404
    assert ask(server, "/api/example", json.dumps({"name": str(model)}))[0] == 422

    entries = [[["heatsink", "rating"], 5], [["time", "duration"], 9]]
    named = [*entries, [["sources", "u", "profile"], str(table)]]
    for job in ("solve", "scene", "picture", "download"):
        body = json.dumps({"model": named, "suffix": ".toml", "number": 0})
        _, text, _ = ask(server, f"/api/{job}", body)
        assert "no file is read here" in text
        assert "1.2345" not in text

    wanted = {"model": entries, "suffix": ".toml", "name": str(tmp_path / "written")}
    assert ask(server, "/api/download", json.dumps(wanted))[0] == 200
    assert sorted(tmp_path.iterdir()) == [table, model]


def test_work_past_the_limit_or_without_a_reader_is_stopped():
    async def scenario():
        worker, waited_for = Worker((), ()), asyncio.Future()
        await worker.start()
        try:
            with pytest.raises(InputError, match=r"limit of 0\.2 s"):
                await worker.run(time.sleep, 600, waited_for, seconds=0.2)
            gone = asyncio.ensure_future(asyncio.sleep(0.1))
            with pytest.raises(InputError):
                await worker.run(time.sleep, 600, gone, seconds=600)
            return await worker.run(dict, {"still": "works"}, waited_for)
        finally:
            worker.stop()

    others = set(multiprocessing.active_children())
    assert json.loads(asyncio.run(scenario())) == {"still": "works"}
    assert set(multiprocessing.active_children()) <= others


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_it_listens_on_this_machine_only_and_leaves_nothing(stop):
    command = [sys.executable, "-m", "finwright", "serve", "--no-browser", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as server:
        try:
            assert b"http://127.0.0.1:" in server.stdout.readline()
            own = psutil.Process(server.pid)
            workers = own.children()
            listening = [each.laddr.ip for p in (own, *workers) for each in p.net_connections()]
        finally:
            server.send_signal(stop)
        _, errors = server.communicate(timeout=60)  # a worker that lived on would hold the pipes
    assert (listening, server.returncode, errors) == (["127.0.0.1"], 0, b"")
    assert len(workers) >= 3


def test_a_busy_port_and_a_missing_model_get_one_line(run, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        status, _, err = run("serve", "--no-browser", "--port", port)
    assert status == 2
    assert f"--port {port}: cannot be used" in err
    status, _, err = run("serve", "--no-browser", tmp_path / "none.toml")
    assert status == 2
    assert "none.toml" in err
