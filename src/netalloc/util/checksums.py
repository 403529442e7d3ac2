"""SHA-256 checksums of bytes and of files."""

import hashlib
import os
import stat
import time
from pathlib import Path

# A file's dates may be this coarse, so an edit that follows another so soon can leave them unchanged.
_COARSEST_DATE_SECONDS = 2
_known: dict[tuple[int, ...], str] = {}  # by the device, inode, size and dates of the file


def checksum(content: bytes) -> str:
    """Return the SHA-256 checksum of these bytes, as `sha256sum` prints it."""
    return hashlib.sha256(content).hexdigest()


def file_checksum(path: str | Path) -> str:
    """Return the checksum of a file's content, or "" if there is no such file or it cannot be read.

    A process reads a file again only if its size or dates have changed. Those include the date of its last
    change of status, which no program can set back.
    """
    try:
        status = os.stat(path)
        if not stat.S_ISREG(status.st_mode):
            return ""
        version = status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
        if version in _known:
            return _known[version]
        has_settled = time.time() - status.st_ctime > _COARSEST_DATE_SECONDS
        with open(path, "rb") as file:
            found = hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""
    if has_settled:
        _known[version] = found
    return found
