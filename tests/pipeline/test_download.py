import hashlib
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from macrofin.errors import DownloadError
from macrofin.pipeline.download import download

CONTENT = b"date,x\n2020-01-01,1\n"
SHA256 = hashlib.sha256(CONTENT).hexdigest()


@pytest.fixture
def server(monkeypatch):
    """Answers on loopback with the next of `server.replies`: (status, body)."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            status, body = self.server.replies.pop(0)
            self.send_response(status)
            self.send_header("Content-Length", str(len(CONTENT)))
            self.end_headers()
            self.wfile.write(body)

    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Handler) as running:
        running.url = f"http://127.0.0.1:{running.server_port}/file.csv"
        threading.Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
        yield running
        running.shutdown()


def test_retries_after_an_error_and_a_cut_transfer(server, tmp_path):
    server.replies = [(503, b""), (200, CONTENT[:5]), (200, CONTENT)]
    download(server.url, SHA256, tmp_path / "file.csv", pause=0)
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("file.csv", CONTENT)]


def test_a_wrong_checksum_gives_up_and_leaves_nothing(server, tmp_path):
    server.replies = [(200, CONTENT.upper())] * 5
    with pytest.raises(DownloadError, match=r"3 of 3 tries.*SHA-256"):
        download(server.url, SHA256, tmp_path / "file.csv", pause=0)
    assert len(server.replies) == 2
    assert not list(tmp_path.iterdir())


def test_a_missing_file_is_not_asked_for_twice(server, tmp_path):
    server.replies = [(404, b"")] * 2
    with pytest.raises(DownloadError, match="404"):
        download(server.url, SHA256, tmp_path / "file.csv", pause=0)
    assert len(server.replies) == 1
