"""Each output has a record: the checksum of what its job wrote, and of the files that the job read.

A file is ours if it has a checksum that we recorded for its path. It is current if, besides, its stamp is
today's and all that it was made from is unchanged.

The record of figures/a.pdf is figures/.records/a.pdf.jsonl. It has a line of JSON for each of the file's last
few versions, newest first, so that a version which git restores is still known.
"""

import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from netalloc.util.atomic import atomic
from netalloc.util.checksums import checksum, file_checksum
from netalloc.util.outside import located

FOLDER, SUFFIX = ".records", ".jsonl"
FORMAT_VERSION = 1
VERSIONS_KEPT = 10


class FileRecord(NamedTuple):
    """What a job noted of one output. All paths start from the project's folder."""

    path: str
    stamp: str = ""
    figure: str = ""
    settings: Mapping[str, object] = {}  # by their dotted keys, so that `status` can say which has changed
    results: Mapping[str, str] = {}  # the checksum of each result that the job read
    # The checksum of each file that the user's functions read, in this job or in one that it builds on. It is
    # "" for a file that they looked for in vain.
    user_files: Mapping[str, str] = {}
    checksum: str = ""
    size: int = 0

    @property
    def line(self) -> str:
        """The record as a line of its file."""
        return json.dumps({"format_version": FORMAT_VERSION} | self._asdict()) + "\n"

    def with_content(self, content: bytes) -> "FileRecord":
        """Return this record with the checksum and the size of the output's bytes."""
        return self._replace(checksum=checksum(content), size=len(content))

    def changed_user_files(self) -> list[str]:
        """Return the user's files that have been edited, added or deleted since the output was made."""
        return changed_files(self.user_files)

    def changed_results(self) -> list[str]:
        """Return the results that have changed since the output was made from them. Deleted ones have not."""
        return [name for name, read in self.results.items() if file_checksum(name) not in (read, "")]

    def is_current(self, stamp: str) -> bool:
        """Return whether the output has this stamp, and all that it was made from is unchanged."""
        return self.stamp == stamp and not self.changed_user_files() and not self.changed_results()


def changed_files(checksums: Mapping[str, str]) -> list[str]:
    """Return those of the user's files that no longer have these checksums."""
    return [name for name, read in checksums.items() if file_checksum(located(Path(name))) != read]


# Reading records.


def record_file(path: Path) -> Path:
    """Return the path of the hidden file that holds an output's record."""
    return path.parent.joinpath(FOLDER, path.name + SUFFIX)


def recorded_versions(path: Path) -> list[FileRecord]:
    """Return the records of the versions of a file that netalloc wrote at this very path, newest first."""
    try:
        text = record_file(path).read_bytes()
    except OSError:
        return []
    return [record for record in _parse(text) if record.path == str(path)]


@lru_cache(maxsize=4096)
def _parse(text: bytes) -> tuple[FileRecord, ...]:
    """Return the records in the text of a record's file. Damaged lines and later formats are passed over."""
    found = []
    for line in text.splitlines():
        try:
            fields = json.loads(line)
            if fields["format_version"] == FORMAT_VERSION:
                found.append(FileRecord(*(fields[name] for name in FileRecord._fields)))
        except (ValueError, KeyError, TypeError):
            continue
    return tuple(found)


def matching_record(path: Path, content: bytes | None = None) -> FileRecord | None:
    """Return the record of the file at `path`, or None unless that file is exactly as a job wrote it there.

    Pass `content` if the file's bytes are already at hand.
    """
    versions = recorded_versions(path)
    if not versions:
        return None
    found = file_checksum(path) if content is None else checksum(content)
    return next((record for record in versions if record.checksum == found), None)


def is_current(path: Path, stamp: str) -> bool:
    """Return whether a file is as its job wrote it, has this stamp, and was made from unchanged files."""
    record = matching_record(path)
    return record is not None and record.is_current(stamp)


def stray_records(folders: Iterable[Path]) -> list[Path]:
    """Return the files of records in these folders whose outputs are gone."""
    strays = []
    for folder in folders:
        for file in sorted(folder.glob(f"{FOLDER}/*{SUFFIX}")):
            output = folder / file.name.removesuffix(SUFFIX)
            if not output.exists() and recorded_versions(output):
                strays.append(file)
    return strays


# Writing records.


def store(record: FileRecord) -> None:
    """Add a record to its output's hidden file, as the newest version."""
    path = Path(record.path)
    earlier = [other for other in recorded_versions(path) if other.checksum != record.checksum]
    with atomic(record_file(path)) as scratch:
        lines = (version.line for version in [record, *earlier][:VERSIONS_KEPT])
        scratch.write_text("".join(lines), encoding="utf-8")


@contextmanager
def writing(record: FileRecord) -> Iterator[Path]:
    """Yield a scratch path to write an output to; then record that output, and move it to its place.

    The record comes first, so that no power cut can leave a file of ours that seems to be edited.
    """
    with atomic(record.path) as scratch:
        yield scratch
        store(record._replace(checksum=file_checksum(scratch), size=scratch.stat().st_size))


class Sources:
    """Reads the results that one job needs, and notes them for the records of its outputs."""

    def __init__(self) -> None:
        # The records of the results that were read, if those are as we wrote them.
        self.records: dict[Path, FileRecord] = {}
        self._checksums: dict[str, str] = {}

    def read(self, path: Path) -> bytes:
        """Return the bytes of a result. The checksum is of these bytes, whatever becomes of the file."""
        content = path.read_bytes()
        self._checksums[str(path)] = checksum(content)
        if record := matching_record(path, content):
            self.records[path] = record
        return content

    def settings_of(self, path: Path) -> Mapping[str, object]:
        """Return the recorded settings of a result that has been read, or none if it has no record."""
        return self.records[path].settings if path in self.records else {}

    def record(
        self, path: str | Path, stamp: str, figure: str = "", settings: Mapping[str, object] = {}
    ) -> FileRecord:
        """Return the record, still without a checksum, of an output that is made from all that was read."""
        user_files: dict[str, str] = {}
        for source in self.records.values():
            user_files |= source.user_files
        # Sorted, so that the order of a job's arguments does not show in an archive's bytes.
        results, user_files = dict(sorted(self._checksums.items())), dict(sorted(user_files.items()))
        return FileRecord(str(path), stamp, figure, settings, results, user_files)
