"""The command that our rules call: command.py [--workers SOCKET] MODULE:FUNCTION --FLAG VALUE…

It hands the job to the workers of a running build. If there are none, as when it is pasted into a terminal,
it does the job itself. It starts once for each job, so it runs in a bare Python and imports next to nothing.
"""

import _socket  # `socket` would double the time that this takes to start
import os
import sys

INTERRUPTED = 130


def _connected(address: str) -> _socket.socket | None:
    line = _socket.socket(_socket.AF_UNIX)
    try:
        line.connect(address)
    except OSError:
        line.close()
        return None
    return line


def _hand_over(line: _socket.socket, words: list[str]) -> int:
    """The job's exit status."""
    request = os.fsencode("\0".join([os.getcwd(), *words]))
    try:
        line.sendall(b"%d\n%b" % (len(request), request))
        reply = line.recv(1)
    except KeyboardInterrupt:
        line.shutdown(_socket.SHUT_WR)  # which ends the job
        line.recv(1)
        return INTERRUPTED
    return reply[0] if reply else 1  # the build has ended


def main(words: list[str]) -> int:
    if words[:1] == ["--workers"]:
        line, words = _connected(words[1]), words[2:]
        if line:
            return _hand_over(line, words)
    worker = os.path.join(os.path.dirname(__file__), "worker.py")
    os.execv(sys.executable, [sys.executable, "-P", worker, *words])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except (KeyboardInterrupt, ConnectionError) as error:
        sys.exit(INTERRUPTED if isinstance(error, KeyboardInterrupt) else 1)
