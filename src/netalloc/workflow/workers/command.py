"""The command that our rules call: command.py [--workers SOCKET] MODULE:FUNCTION --FLAG VALUE…

It hands the job to the workers of a running build. It does the job itself if there are none, as when it is
pasted into a terminal, or if NETALLOC_WORKERS is 0. It starts once for each job, so it runs in a bare Python
and imports next to nothing.
"""

import _socket  # `socket` would double the time that this takes to start
import os
import sys

INTERRUPTED = 130
WORKERS = "NETALLOC_WORKERS"  # the environment variable that turns the workers off


def _connect(address: str) -> _socket.socket | None:
    """Open a connection to a build's workers, or return None if that build has ended."""
    connection = _socket.socket(_socket.AF_UNIX)
    try:
        connection.connect(address)
    except OSError:
        connection.close()
        return None
    return connection


def _hand_over(connection: _socket.socket, words: list[str]) -> int:
    """Send a job to the workers, wait until it ends, and return its exit status. `read_request` reads it."""
    variables = [f"{name}={value}" for name, value in os.environ.items()]
    request = os.fsencode("\0".join([os.getcwd(), str(len(variables)), *variables, *words]))
    try:
        connection.sendall(b"%d\n%b" % (len(request), request))
        reply = connection.recv(1)
    except KeyboardInterrupt:
        connection.shutdown(_socket.SHUT_WR)  # the pool takes this as the sign to end the job
        connection.recv(1)
        return INTERRUPTED
    return reply[0] if reply else 1  # no reply means that the build has ended


def main(words: list[str]) -> int:
    """Have the job done by the workers, or else by this process, and return its exit status."""
    if words[:1] == ["--workers"]:
        address, words = words[1], words[2:]
        if os.environ.get(WORKERS) != "0" and (connection := _connect(address)):
            return _hand_over(connection, words)
    worker = os.path.join(os.path.dirname(__file__), "worker.py")
    os.execv(sys.executable, [sys.executable, "-P", worker, *words])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except (KeyboardInterrupt, ConnectionError) as error:
        sys.exit(INTERRUPTED if isinstance(error, KeyboardInterrupt) else 1)
