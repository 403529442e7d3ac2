"""Pack the workflow, its source and its results into one tar.gz. The same content gives the same bytes."""

import gzip
import hashlib
import io
import json
import tarfile
from pathlib import Path

import yaml

from netalloc.config.loading import load_config
from netalloc.reports.archive import checksums
from netalloc.reports.archive.contents import Members, OwnPart, contents
from netalloc.reports.archive.dry_run import require_whole
from netalloc.reports.archive.front_pages import FRONT_PAGE
from netalloc.util.atomic import atomic
from netalloc.util.sources import PACKAGE, content
from netalloc.workflow.jobs.logs import say
from netalloc.workflow.store.reasons import in_brief

# One time for all files: none is newer than its inputs, and equal contents give equal bytes.
TIME = 1_577_836_800


def archive(root: str, resolved: str, own_part: str, *results: str) -> None:
    config = load_config([], yaml.safe_load(resolved))
    own = OwnPart(**json.loads(own_part))
    packed = contents(Path(root), config, own, [Path(file) for file in results])
    if own.is_known:
        require_whole(packed.sources, packed.arguments)
    sums = checksums.listing((name, _bytes(member)) for name, member in packed.members.items())
    top = f"netalloc-{hashlib.sha256(sums.encode()).hexdigest()[:12]}"
    target = Path("archives", f"{top}.tar.gz")
    with atomic(target) as scratch:
        _write_tar(scratch, top, packed.members | {checksums.SUMS: sums})
        checksums.require_intact(scratch)
        if target.exists() and target.read_bytes() != scratch.read_bytes():
            raise FileExistsError(f"{target} exists with other content; move it away and run this again")
    for caveat in packed.caveats:
        say(caveat)
    if own.left_over:
        say(f"Left over, and not packed: {in_brief([*map(Path, own.left_over)])}")
    say(f"{target} ({target.stat().st_size / 1e6:.1f} MB). Unpacked, its front page is {FRONT_PAGE}.")


def _write_tar(path: Path, top: str, members: Members) -> None:
    with (
        path.open("wb") as file,
        gzip.GzipFile("", "wb", 6, file, mtime=0) as packed,
        tarfile.open(mode="w", fileobj=packed) as tar,
    ):
        for name in sorted(members):
            data = _bytes(members[name])
            info = tarfile.TarInfo(f"{top}/{name}")
            info.size, info.mtime = len(data), TIME
            info.mode = 0o755 if data.startswith(b"#!") else 0o644
            tar.addfile(info, io.BytesIO(data))


def _bytes(member: Path | str) -> bytes:
    if isinstance(member, str):
        return member.encode()
    is_code = member.suffix == ".py" and member.is_relative_to(PACKAGE)  # as it ran, not as it is by now
    return content(member) if is_code else member.read_bytes()
