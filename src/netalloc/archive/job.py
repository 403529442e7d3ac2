"""Pack the workflow, its source and its results into one tar.gz. The same content gives the same bytes."""

import gzip
import hashlib
import io
import json
import tarfile
from pathlib import Path

import yaml

from netalloc.archive.contents import Members, OwnPart, contents
from netalloc.atomic import atomic
from netalloc.config.loading import load_config
from netalloc.jobs.logs import say
from netalloc.plan.reasons import in_brief
from netalloc.sources import PACKAGE, content

# One time for all files: none is newer than its inputs, and equal contents give equal bytes.
TIME = 1_577_836_800


def archive(root: str, resolved: str, own_part: str, *results: str) -> None:
    config = load_config([], yaml.safe_load(resolved))
    own = OwnPart(**json.loads(own_part))
    members = contents(Path(root), config, own, [Path(file) for file in results])
    sums = "".join(
        f"{hashlib.sha256(_bytes(members[name])).hexdigest()}  {name}\n" for name in sorted(members)
    )
    top = f"netalloc-{hashlib.sha256(sums.encode()).hexdigest()[:12]}"
    target = Path("archives", f"{top}.tar.gz")
    with atomic(target) as scratch:
        _write_tar(scratch, top, members | {"SHA256SUMS": sums})
        if target.exists() and target.read_bytes() != scratch.read_bytes():
            raise FileExistsError(f"{target} exists with other content; move it away and run this again")
    for rule in own.unfollowed:
        say(f"The rule {rule} has an input function. Name any files that it needs in archive.include.")
    if own.left_over:
        say(f"Left over, and not packed: {in_brief([*map(Path, own.left_over)])}")
    say(f"{target} ({target.stat().st_size / 1e6:.1f} MB)")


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
