"""The page's web server, on loopback and behind a token."""

import json
import secrets
from contextlib import suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

from netalloc.explore.project import config_version
from netalloc.explore.view import Message, View

STATIC = Path(__file__).with_name("static")
# These hold nothing of the project, and need no token.
PUBLIC = {"/page.js": "text/javascript", "/controls.js": "text/javascript", "/page.css": "text/css"}
HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}


class Server(ThreadingHTTPServer):
    request_queue_size = 64  # a drag of a slider sends many

    def __init__(self, port: int, view: View) -> None:
        try:
            super().__init__(("127.0.0.1", port), _Handler)
        except OSError as error:
            raise ValueError(f"cannot listen on port {port}: {error.strerror}") from None
        self.view, self.token = view, secrets.token_urlsafe(16)
        self.url = f"http://127.0.0.1:{self.server_port}/?access_token={self.token}"


class _Handler(BaseHTTPRequestHandler):
    server: Server
    disable_nagle_algorithm = True

    def handle(self) -> None:
        with suppress(ConnectionError):  # the page hangs up on every answer that it no longer wants
            super().handle()

    def log_message(self, format: str, *args: object) -> None:
        pass  # the terminal is for failures, and addresses hold the token

    def do_GET(self) -> None:
        view, path = self.server.view, urlsplit(self.path).path
        if path in PUBLIC:
            self._answer(PUBLIC[path], (STATIC / path[1:]).read_bytes())
        elif (query := self._admitted()) is None:
            return
        elif path == "/":
            self._answer("text/html", (STATIC / "index.html").read_bytes())
        elif path == "/config-version":
            self._answer("text/plain", config_version().encode())
        elif path == "/baseline" and (png := view.baseline(query.get("figure", ""))):
            self._answer("image/png", png)
        elif path == "/download" and (file := view.download(query.get("draft", ""), query.get("kind", ""))):
            self._answer("application/octet-stream", file)
        else:
            self.send_error(HTTPStatus.NOT_FOUND)

    def do_POST(self) -> None:
        """The page's state comes in, and lines of JSON go out until its figure is finished."""
        if self._admitted() is None:
            return
        body = self.rfile.read(length := int(self.headers["Content-Length"]))
        if len(body) < length:  # it has hung up already
            return
        state = json.loads(body)
        self._answer("application/x-ndjson", b"")
        self.server.view.follow(state["page"], state["figure"], state["typed"], self.connection, self._tell)

    def _tell(self, message: Message) -> None:
        with suppress(ConnectionError):
            self.wfile.write(f"{json.dumps(message)}\n".encode())

    def _admitted(self) -> dict[str, str] | None:
        """The query, if it has the token."""
        query = dict(parse_qsl(urlsplit(self.path).query))
        if secrets.compare_digest(query.get("access_token", "").encode(), self.server.token.encode()):
            return query
        self.send_error(HTTPStatus.FORBIDDEN, "Open the whole address that netalloc explore has printed")
        return None

    def _answer(self, kind: str, content: bytes) -> None:
        self.send_response(HTTPStatus.OK)
        for name, value in (HEADERS | {"Content-Type": kind}).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)
