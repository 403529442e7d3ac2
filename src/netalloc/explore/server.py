"""Serve the page over HTTP, on loopback only and behind a token."""

import json
import secrets
from contextlib import suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

from netalloc.explore.view import Message, View

STATIC = Path(__file__).with_name("static")
# These files hold nothing of the project, and need no token.
PUBLIC = {"/page.js": "text/javascript", "/controls.js": "text/javascript", "/page.css": "text/css"}
HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}


class Server(ThreadingHTTPServer):
    """The page's web server. Its `url` holds the random token that a request needs."""

    request_queue_size = 64  # dragging a slider sends many requests

    def __init__(self, port: int, view: View) -> None:
        try:
            super().__init__(("127.0.0.1", port), _Handler)
        except OSError as error:
            raise ValueError(f"cannot listen on port {port}: {error.strerror}") from None
        self.view, self.token = view, secrets.token_urlsafe(16)
        self.url = f"http://127.0.0.1:{self.server_port}/?access_token={self.token}"


class _Handler(BaseHTTPRequestHandler):
    """The handler of one HTTP request from the page."""

    server: Server
    disable_nagle_algorithm = True

    def handle(self) -> None:
        """Handle the request, and ignore a page that hangs up."""
        with suppress(ConnectionError):  # the page hangs up on every answer that it no longer wants
            super().handle()

    def log_message(self, format: str, *args: object) -> None:
        """Log no requests, since the terminal is for failures and addresses hold the token."""
        return

    def do_GET(self) -> None:
        """Serve the page, its scripts and styles, the project's version, a baseline picture or a download."""
        view, path = self.server.view, urlsplit(self.path).path
        if path in PUBLIC:
            self._respond(PUBLIC[path], (STATIC / path[1:]).read_bytes())
        elif (query := self._query_if_authorised()) is None:
            return
        elif path == "/":
            self._respond("text/html", (STATIC / "index.html").read_bytes())
        elif path == "/version":
            self._respond("text/plain", view.version(query.get("page", "")).encode())
        elif path == "/baseline" and (png := view.baseline_png(query.get("figure", ""))):
            self._respond("image/png", png)
        elif path == "/download" and (file := view.download(query.get("draft", ""), query.get("kind", ""))):
            self._respond("application/octet-stream", file)
        else:
            self.send_error(HTTPStatus.NOT_FOUND)

    def do_POST(self) -> None:
        """Read the page's figure and typed values, and stream lines of JSON until the figure is finished.

        A page that is being closed posts to /closed instead.
        """
        if (query := self._query_if_authorised()) is None:
            return
        if urlsplit(self.path).path == "/closed":
            self.server.view.forget(query.get("page", ""))
            self._respond("text/plain", b"")
            return
        length = int(self.headers["Content-Length"])
        body = self.rfile.read(length)
        if len(body) < length:  # the page has hung up already
            return
        state = json.loads(body)
        self._respond("application/x-ndjson", b"")
        self.server.view.stream_figure(
            state["page"], state["figure"], state["typed"], self.connection, self._send_line
        )

    def _send_line(self, message: Message) -> None:
        """Send the page a message as one line of JSON, unless it has hung up."""
        with suppress(ConnectionError):
            self.wfile.write(f"{json.dumps(message)}\n".encode())

    def _query_if_authorised(self) -> dict[str, str] | None:
        """Return the URL's query if it has the right token. Otherwise answer 403 and return None."""
        query = dict(parse_qsl(urlsplit(self.path).query))
        if secrets.compare_digest(query.get("access_token", "").encode(), self.server.token.encode()):
            return query
        self.send_error(HTTPStatus.FORBIDDEN, "Open the whole address that netalloc explore has printed")
        return None

    def _respond(self, media_type: str, content: bytes) -> None:
        """Send a 200 response with this media type and content, and our security headers."""
        self.send_response(HTTPStatus.OK)
        for name, value in (HEADERS | {"Content-Type": media_type}).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)
