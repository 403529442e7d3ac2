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
from netalloc.reports.archive.dry_run import require_rebuildable
from netalloc.reports.archive.front_pages import FRONT_PAGE
from netalloc.util.atomic import atomic
from netalloc.util.sources import PACKAGE, source_bytes
from netalloc.workflow.jobs.logs import say
from netalloc.workflow.store.reasons import name_first_few

# One time for all files: none is newer than its inputs, and equal contents give equal bytes.
MODIFIED_AT = 1_577_836_800


def archive(root: str, resolved: str, own_part: str, *results: str) -> None:
    """Pack the project in `root` and its `results` into archives/netalloc-HASH.tar.gz.

    `resolved` is the whole config as YAML, and `own_part` has the fields of an OwnPart as JSON.
    """
    config = load_config([], yaml.safe_load(resolved))
    own = OwnPart(**json.loads(own_part))
    packed = contents(Path(root), config, own, [Path(file) for file in results])
    if own.is_known:
        require_rebuildable(packed.sources, packed.arguments)
    sums = checksums.checksum_list((name, _bytes_of(member)) for name, member in packed.members.items())
    top_folder = f"netalloc-{hashlib.sha256(sums.encode()).hexdigest()[:12]}"
    target = Path("archives", f"{top_folder}.tar.gz")
    with atomic(target) as scratch:
        _write_tar(scratch, top_folder, packed.members | {checksums.SUMS: sums})
        checksums.require_intact(scratch)
        if target.exists() and target.read_bytes() != scratch.read_bytes():
            raise FileExistsError(f"{target} exists with other content; move it away and run this again")
    for caveat in packed.caveats:
        say(caveat)
    if own.left_over:
        say(f"Left over, and not packed: {name_first_few([Path(file) for file in own.left_over])}")
    say(f"Wrote {target} ({target.stat().st_size / 1e6:.1f} MB). Unpacked, its front page is {FRONT_PAGE}.")


def _write_tar(path: Path, top_folder: str, members: Members) -> None:
    """Write the members as a tar.gz under one top folder. Equal members give equal bytes."""
    with (
        path.open("wb") as file,
        gzip.GzipFile("", "wb", 6, file, mtime=0) as packed,
        tarfile.open(mode="w", fileobj=packed) as tar,
    ):
        for name in sorted(members):
            data = _bytes_of(members[name])
            info = tarfile.TarInfo(f"{top_folder}/{name}")
            info.size, info.mtime = len(data), MODIFIED_AT
            info.mode = 0o755 if data.startswith(b"#!") else 0o644
            tar.addfile(info, io.BytesIO(data))


def _bytes_of(member: Path | str) -> bytes:
    """Return the content of an archive's member, which is either a text or a file.

    netalloc's own code is packed as it ran, even if it has been edited since.
    """
    if isinstance(member, str):
        return member.encode()
    is_code = member.suffix == ".py" and member.is_relative_to(PACKAGE)
    return source_bytes(member) if is_code else member.read_bytes()
