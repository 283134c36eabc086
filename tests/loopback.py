"""A host on this machine that stands in for the public ones."""

import gzip
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path


class _Handler(BaseHTTPRequestHandler):
    def log_message(self, *arguments):
        pass

    def do_GET(self):
        host = self.server
        start = int(self.headers.get("Range", "bytes=0-").removeprefix("bytes=").removesuffix("-"))
        host.requests.append((self.path, start))
        trouble = host.troubles[self.path].pop(0) if host.troubles.get(self.path) else {}
        if "status" in trouble or self.path not in host.files:
            self.send_response(trouble.get("status", 404))
            self.send_header("Retry-After", trouble.get("retry_after", "0"))
            self.end_headers()
            return
        content = host.content(self.path)[start:]
        self.send_response(206 if start else 200)
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        self.wfile.write(content[: trouble.get("cut_after")])


class Host(ThreadingHTTPServer):
    """`files` maps a path to bytes or to a file. Each of a path's `troubles` spoils one reply."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.files = {}
        self.troubles = {}
        self.requests = []  # (path, first byte)
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def content(self, path):
        file = self.files[path]
        if not isinstance(file, Path):
            return file
        return gzip.decompress(file.read_bytes()) if file.suffix == ".gz" else file.read_bytes()

    def __exit__(self, *error):
        self.shutdown()
        super().__exit__(*error)
